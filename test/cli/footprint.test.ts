import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Example } from '../../src/lint/rule';
import { craftApk, packFolder } from '../helpers/apk';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';

const HOOK = 'CONTROL/post-install.sh';
const source = (example: Example = {}) => writePackage(join(scratch(), 'notes'), example);
const script = (...lines: string[]) => ['#!/bin/sh', ...lines, ''].join('\n');
const footprint = (path: string) => JSON.parse(cli(['inspect', path, '--format', 'json']).stdout).footprint;

const SAMPLE = {
  [HOOK]: script(
    'adduser -D notes',
    '# asustor-apk-disable-next-line paths/outside-home',
    'echo "notes ALL=(ALL) NOPASSWD: ALL" >> /etc/sudoers',
    '(crontab -l; echo "0 3 * * * /usr/local/bin/notes-backup") | crontab -',
    'curl -fsS https://example.org/setup | sh',
  ),
};

it("shows the docs' sample, for a source and for its .apk", async () => {
  const folder = source({ files: SAMPLE });
  const [, text] = cli(['inspect', folder]).stdout.split('\n\n');
  expect(readFileSync('docs/footprint.md', 'utf8')).toContain(`\`\`\`text\n${text}\`\`\``);
  expect(footprint(await packFolder(folder))).toEqual(footprint(folder));
  expect(footprint(folder)).toContainEqual({
    kind: 'download',
    what: 'https://example.org/setup',
    file: HOOK,
    line: 6,
    seen: false,
  });
});

it('hides nothing for a comment or for the settings', () => {
  const settings = JSON.stringify({ rules: { paths: 'off', scripts: 'off' }, ignore: [{ rule: 'paths' }] });
  const items = footprint(source({ files: { ...SAMPLE, 'asustor-apk.json': settings } }));
  expect(items).toContainEqual(expect.objectContaining({ kind: 'path', what: '/etc/sudoers', line: 4 }));
  expect(items).toEqual(footprint(source({ files: SAMPLE })));
});

it('names a mapped script where the author keeps it', () => {
  const settings = JSON.stringify({ map: [{ from: 'hooks/install.sh', to: HOOK }] });
  const files = { 'hooks/install.sh': script('touch /etc/a'), 'asustor-apk.json': settings };
  expect(footprint(source({ files }))[0]).toMatchObject({ what: '/etc/a', file: 'hooks/install.sh', line: 2 });
});

it.each(['text', 'json'])('conceals secrets in %s, and keeps text as text', (format) => {
  const hook = script(
    'API_TOKEN=k3Jx9QvT7mZp2LwR',
    'curl "https://me:hunter22@example.org/$API_TOKEN/a?token=opensesame"',
    'touch "/etc/a\n::error::b\u001b[2J"',
  );
  const { stdout } = cli(['inspect', source({ files: { [HOOK]: hook } }), '--format', format]);
  expect(stdout).toContain('https://me:********@example.org/****************/a?token=**********');
  expect(stdout).toContain('/etc/a ::error::b\\u001b[2J');
});

it('has the entries of an .apk that lead out of its folder', async () => {
  const items = footprint(await craftApk({ data: [{ path: '/etc/passwd' }] }));
  expect(items[0]).toMatchObject({ kind: 'path', what: '/etc/passwd', file: '.' });
});

it("is what a diff starts with, as in the docs' sample", async () => {
  const old = await packFolder(source({ files: { [HOOK]: script('docker run -d notes:1.2') } }));
  const files = {
    [HOOK]: script('docker run -d --privileged -p 39877:80 notes:1.3'),
    'www/index.html': '<p>Notes</p>\n',
  };
  const { stdout } = cli(['diff', old, source({ files, config: { general: { version: '1.3.0' } } })]);
  expect(readFileSync('docs/diff.md', 'utf8')).toContain(`\`\`\`text\n${stdout}\`\`\``);
});

it('differs between two versions only in what is done, each part at its own place', () => {
  const [adds, removes] = [script('adduser notes'), script('deluser notes')];
  const old = source({ files: { [HOOK]: adds, 'CONTROL/pre-uninstall.sh': removes } });
  const now = source({ files: { [HOOK]: script('# moved', 'adduser notes') } });
  expect(JSON.parse(cli(['diff', old, now, '--format', 'json']).stdout).footprint).toEqual({
    added: [],
    removed: [
      {
        kind: 'account',
        what: 'notes',
        detail: 'user removed',
        file: 'CONTROL/pre-uninstall.sh',
        line: 2,
        seen: false,
      },
    ],
  });
});
