import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { locate, locatedMessage } from '../../src/report/location';
import { apkResult, AT_PORT, finding, sourceResult } from '../helpers/results';

it.each([
  ['apps/notes', 'bin/run', 'apps/notes/bin/run'],
  ['.', 'bin', 'bin'],
  [resolve('apps/notes'), 'bin/run', 'apps/notes/bin/run'],
  ['apps/notes', '.', 'apps/notes/CONTROL/config.json'],
  ['apps/notes', '../../asustor-apk.json', 'asustor-apk.json'],
])('in %s, %s is at %s', (folder, file, path) => {
  expect(locate([sourceResult([finding({ file })], folder)])).toMatchObject([{ path }]);
});

it('puts a finding inside an .apk on the .apk, and its place in the message', () => {
  const [located] = locate([apkResult([finding(AT_PORT)])]);
  expect([located.path, located.region]).toEqual(['out/notes.apk', undefined]);
  expect(locatedMessage(located)).toBe('CONTROL/config.json:27: It is wrong. Mend it.');
});
