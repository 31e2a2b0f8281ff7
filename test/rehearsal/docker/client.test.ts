import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dockerFiles } from '../../../src/rehearsal/docker/client';
import { scratch } from '../../helpers/disk';

const ELF = '\x7fELF'.padEnd(64, '\0');
const PYTHON = '#!/usr/bin/python3\n';

function folderOf(files: Record<string, string>) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

const borrowed = (...folders: string[]) =>
  dockerFiles(folders).flatMap((file) => ('hostPath' in file ? [file.hostPath] : []));

test('lends nothing without a client', () => {
  expect(dockerFiles([folderOf({ 'docker-compose': ELF })])).toEqual([]);
});

test('passes over a script or a link that stands for another program', () => {
  const snap = folderOf({ snap: ELF });
  symlinkSync('snap', join(snap, 'docker'));
  const real = folderOf({ docker: ELF, 'docker-compose': '#!/bin/sh\nexec docker compose "$@"\n' });
  expect(borrowed(snap, folderOf({ docker: '#!/bin/sh\nexec podman "$@"\n' }), real)).toEqual([join(real, 'docker')]);
});

test('lends Compose 1, with its Python, only where there is no later one', () => {
  const old = folderOf({ docker: ELF, 'docker-compose': PYTHON });
  const current = folderOf({ 'docker-compose': ELF });
  expect(borrowed(old)).toEqual([join(old, 'docker'), join(old, 'docker-compose'), '/usr/bin/python3']);
  expect(borrowed(old, current)).toEqual([join(old, 'docker'), join(current, 'docker-compose')]);
});
