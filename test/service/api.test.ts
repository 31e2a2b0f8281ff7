import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { linkSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { RULES } from '../../rules';
import { exampleConfig } from '../../src/lint/example';
import { rulesJson } from '../../src/report/rules/json';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { SILENCING } from '../helpers/silencing';
import { lacks } from '../helpers/tools';
import { commandsApk, commandsFindings, form, members, outcome, refusal, startService, tarGz, zip } from './support';

let service;
beforeAll(async () => void (service = await startService()));
afterEach(() => expect(service.leftovers()).toEqual([]));
afterAll(() => service.stop());

const BROKEN = { files: { 'CONTROL/config.json': '{\n  "general": {,\n}\n' } };
const lint = (body, init) => outcome(service.post('/v1/lint', body, init));
const findingsOf = async (body, init) => (await lint(body, init)).packages.map(({ findings }) => findings);

async function packedHash(body, query = '') {
  const response = await service.post(`/v1/pack${query}`, body);
  const bytes = Buffer.from(await response.arrayBuffer());
  expect(response.status, bytes.toString()).toBe(200);
  return createHash('sha256').update(bytes).digest('hex');
}

describe("a source gives the command's findings and bytes", () => {
  const finderData = Buffer.from('0005160700020000', 'hex');
  const example = {
    files: {
      'site/é.txt': 'x',
      'site/._mine': 'not from the Finder',
      '.DS_Store': 'x',
      'site/empty': '',
      'site/large.txt': 'large\n'.repeat(100_000),
    },
  };
  const backslashed = (all) => all.map((one) => ({ ...one, name: one.name.replaceAll('/', '\\'), mode: 0o666 }));

  test.each([
    ['a .tar.gz with no top folder', (one) => tarGz(members(one, './'))],
    ['a zip with a top folder', (one) => zip(members(one, 'notes-main/'))],
    ['a zip from Windows', (one) => zip(backslashed(members(one, 'notes/')), { system: 0 })],
    ['a zip from macOS', (one) => zip([...members(one), { name: '__MACOSX/CONTROL/._icon.png', content: finderData }])],
    ['a .tar.gz from macOS', (one) => tarGz([{ name: 'bin/._notesd', content: finderData }, ...members(one)])],
    ['an archive in a form', (one) => form([{ name: 'notes.tgz', content: tarGz(members(one)) }])],
    ['a folder in a form', (one) => form(members(one, 'notes/'))],
  ])('as %s', async (_, upload) => {
    const findings = commandsFindings(writePackage(scratch(), BROKEN));
    expect(findings).not.toEqual([]);
    expect(await findingsOf(await upload(BROKEN))).toEqual([findings]);
    expect(await packedHash(await upload(example))).toBe(commandsApk(writePackage(scratch(), example)).sha256);
  });

  describe.skipIf(lacks('git', 'zip', 'tar'))('with links, modes, long names and settings above it', () => {
    test.each([
      'git archive --format=tar.gz --prefix=repo-main/ HEAD',
      'git archive --format=zip --prefix=repo-main/ HEAD',
      // Some builds of zip refuse to write a link to a pipe.
      'zip -qry out.zip apps asustor-apk.json && cat out.zip',
      'tar czf - --exclude=.git .',
    ])('from %s', async (command) => {
      const cwd = scratch();
      const files = { 'lib/a.txt': 'a', 'lib/b.txt': { link: 'a.txt' }, 'lib/run.sh': '#!/bin/sh\n', 'NOTES.md': 'x' };
      const folder = writePackage(join(cwd, 'apps/notes'), { files: { ...files, [`lib/${'long'.repeat(40)}`]: 'x' } });
      linkSync(join(folder, 'lib/a.txt'), join(folder, 'lib/c.txt'));
      writeFileSync(join(cwd, 'asustor-apk.json'), '{ "exclude": ["apps/notes/NOTES.md"] }');
      const commit = 'git -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit -qm test';
      const archive = execFileSync('sh', ['-c', `git init -q && git add . && ${commit} && ${command}`], { cwd });
      expect(await packedHash(archive)).toBe(commandsApk(folder).sha256);
    });
  });

  test.skipIf(lacks('zip'))('as a zip written to a pipe, where each size follows its file', async () => {
    const cwd = writePackage(scratch(), example);
    expect(await packedHash(execFileSync('zip', ['-qr', '-', '.'], { cwd }))).toBe(commandsApk(cwd).sha256);
  });

  test('where it holds no package', async () => {
    const folder = scratch();
    mkdirSync(join(folder, 'src'));
    expect(await findingsOf(tarGz([{ name: 'repo/src/main.c' }]))).toEqual([commandsFindings(folder)]);
  });
});

test('several packages are all linted, and packed one at a time', async () => {
  const other = { config: { general: { package: 'other' } } };
  const archive = tarGz([...members({}, 'repo/a/'), ...members(other, 'repo/b/')]);
  expect((await lint(archive)).packages.map(({ path }) => path)).toEqual(['repo/a', 'repo/b']);
  expect(await outcome(service.post('/v1/pack', archive))).toEqual(refusal(400, /several.*"repo\/a" or "repo\/b"/));
  expect(await packedHash(archive, '?path=repo/b')).toBe(commandsApk(writePackage(scratch(), other)).sha256);
});

describe('a source for several processors', () => {
  const settings = { include: ['site'], map: [{ from: 'bin-{architecture}', to: 'bin' }] };
  const example = {
    config: { general: { architecture: '##ARCH##' } },
    files: { 'asustor-apk.json': JSON.stringify(settings), 'site/a': 'a', 'bin-arm/a': 'arm', 'bin-arm64/a': 'arm64' },
  };
  const archive = tarGz(members(example));
  const command = (...args) => {
    const cwd = writePackage(scratch(), example);
    return JSON.parse(cli([...args, '--format', 'json'], { cwd }).stdout).packages;
  };

  test("is stamped as by the command's flags", async () => {
    expect(await findingsOf(archive)).toMatchObject([[{ rule: 'config/placeholder' }]]);
    const linted = await outcome(service.post('/v1/lint?architecture=arm,i386', archive));
    expect(linted.packages).toEqual(command('lint', '--architecture', 'arm,i386'));
    expect(linted.packages[0].findings).toMatchObject([{ rule: 'settings/map' }]);
    const [{ apks }] = command('pack', '--architecture', 'arm64', '--app-version', '2.0');
    expect(await packedHash(archive, '?architecture=arm64&app-version=2.0')).toBe(apks[0].sha256);
  });

  test.each([
    ['arm,arm64', 200],
    ['i386', 422],
  ])("gives the command's dry run for %s", async (architecture, status) => {
    const listed = await outcome(service.post(`/v1/pack?dry-run=true&architecture=${architecture}`, archive));
    expect([listed.status, listed.packages]).toEqual([
      status,
      command('pack', '--dry-run', '--architecture', architecture),
    ]);
  });

  test.each([
    ['architecture=aarch64', 'Did you mean arm64'],
    ['architecture=arm,arm64', 'one architecture at a time'],
    ['architecture=arm&architecture=arm64', 'architecture'],
    ['app-version=../1', 'cannot be part of a file name'],
    ['dry-run=perhaps', 'dry-run'],
  ])('is not packed with %s', async (query, words) => {
    expect(await outcome(service.post(`/v1/pack?${query}`, archive))).toEqual(refusal(400, words));
  });
});

test('a dry run lists several packages, and names one that fails', async () => {
  const archive = tarGz([...members({}, 'a/'), ...members(BROKEN, 'b/')]);
  const { packages, ...answer } = await outcome(service.post('/v1/pack?dry-run=true', archive));
  expect([answer, packages.map(({ contents }) => contents.length)]).toEqual([refusal(422, '"b" would not be'), [1, 1]]);
});

test.each([
  [{ extends: '../outside.json' }, 400],
  [{ extends: 'link.json' }, 400],
  [{ map: [{ from: '../outside.json', to: 'a' }] }, 400],
  [{ map: [{ from: 'link.json', to: 'a' }] }, 422],
  [{ map: [{ from: 'folder/outside.json', to: 'a' }] }, 422],
])("%j does not reach the service's disk", async (settings, status) => {
  const folder = scratch();
  writeFileSync(join(folder, 'outside.json'), '{ "private words": 1 }');
  const links = { 'link.json': { link: join(folder, 'outside.json') }, folder: { link: folder } };
  const archive = await zip(members({ files: { ...links, 'asustor-apk.json': JSON.stringify(settings) } }));
  const answer = await outcome(service.post('/v1/pack', archive));
  expect([answer.status, JSON.stringify(answer)]).toEqual([status, expect.not.stringContaining('private words')]);
});

test("an .apk gives the command's findings, whole or cut", async () => {
  const { path } = commandsApk(writePackage(scratch()));
  const whole = readFileSync(path);
  expect(await findingsOf(whole)).toEqual([commandsFindings(path)]);
  for (const content of [whole, whole.subarray(0, 500)]) {
    const renamed = join(scratch(), 'renamed.apk');
    writeFileSync(renamed, content);
    const findings = commandsFindings(renamed);
    expect(findings).not.toEqual([]);
    expect(await findingsOf(form([{ name: 'renamed.apk', content }]))).toEqual([findings]);
  }
});

describe('a bare config.json', () => {
  const types = [
    'application/json',
    'text/plain',
    'application/x-www-form-urlencoded',
    'multipart/form-data',
    'zip',
    '',
  ];
  test.each(types)('needs no other file, sent as %j', async (type) => {
    expect(await findingsOf(exampleConfig(), { headers: { 'content-type': type } })).toEqual([[]]);
  });

  test.each(['utf8', 'utf16le'])('gets findings where it is broken, in %s with a BOM', async (encoding) => {
    const [findings] = await findingsOf(Buffer.from(`\ufeff${BROKEN.files['CONTROL/config.json']}`, encoding));
    expect(findings).toContainEqual(expect.objectContaining({ rule: 'config/syntax', line: 2 }));
  });

  test('cannot be packed', async () => {
    expect(await outcome(service.post('/v1/pack', exampleConfig()))).toEqual(refusal(415, 'Only a source'));
  });
});

test("a download's name cannot break out of its header", async () => {
  const settings = JSON.stringify({ rules: { config: 'off' } });
  const example = { config: { general: { version: '1";é' } }, files: { 'asustor-apk.json': settings } };
  const { headers } = await service.post('/v1/pack', tarGz(members(example)));
  const [, exact] = /^attachment; filename="notes_1____any.apk"; filename\*=UTF-8''([%\w]+)$/.exec(
    headers.get('content-disposition'),
  );
  expect(decodeURIComponent(exact)).toBe('notes_1";é_any.apk');
});

describe('it refuses', () => {
  const withMembers = (...extra) => [...members(), ...extra];
  const throughLink = withMembers({ name: 'out', type: 'SymbolicLink', linkpath: '..' }, { name: 'out/escaped' });
  const flipped = async () => {
    const bytes = await zip(members());
    bytes[bytes.indexOf('PK\x01\x02') + 16] ^= 1;
    return bytes;
  };

  test.each([
    ['no body', () => undefined, 400, 'empty'],
    ['plain text', () => 'hello', 415, 'not a package'],
    ['a program', () => Buffer.from('\x7fELF\0\0\0\0'), 415, 'not a package'],
    ['a form with no file', () => form([]), 400, 'no file'],
    ['two packages in a form', () => form(['a.apk', 'b.apk'].map((name) => ({ name, content: 'x' }))), 400, 'several'],
    ['a cut .tar.gz', () => tarGz(members()).subarray(0, 600), 400, 'cut short'],
    ['a cut zip', async () => (await zip(members())).subarray(0, 600), 400, 'directory at its end'],
    ['a zip with a wrong checksum', flipped, 400, 'checksum'],
    ['bad settings', () => tarGz(withMembers({ name: 'asustor-apk.json', content: '{"rulez":{}}' })), 400, 'json:1:2'],
    ['".." in a .tar.gz', () => tarGz(withMembers({ name: '../escaped' })), 400, 'climbs'],
    ['".." in a zip', () => zip(withMembers({ name: 'a\\..\\..\\escaped' })), 400, 'climbs'],
    ['".." in a form', () => form(withMembers({ name: '../escaped', content: 'x' })), 400, 'climbs'],
    ['an absolute path', () => tarGz(withMembers({ name: '/escaped' })), 400, 'absolute'],
    ["a drive's path", () => zip(withMembers({ name: 'C:\\escaped' })), 400, 'absolute'],
    ['a path through a link in a .tar.gz', () => tarGz(throughLink), 400, 'through the soft link'],
    ['a path through a link in a zip', () => zip(throughLink), 400, 'through the soft link'],
    ['a hard link to outside', () => tarGz(withMembers({ name: 'x', type: 'Link', linkpath: '../x' })), 400, 'hard'],
    ['a named pipe', () => tarGz(withMembers({ name: 'pipe', type: 'FIFO' })), 400, 'named pipe'],
  ])('%s', async (_, upload, status, words) => {
    for (const route of ['/v1/lint', '/v1/pack']) {
      expect(await outcome(service.post(route, await upload()))).toEqual(refusal(status, words));
    }
  });

  test.each(['', 'garbage', '--x\r\ncontent-disposition: form-data; name="f"; filename="a"\r\n\r\n{"cut'])(
    'the malformed form %j',
    async (body) => {
      const headers = { 'content-type': 'multipart/form-data; boundary=x' };
      expect(await lint(body, { headers })).toEqual(refusal(400, 'form'));
    },
  );

  test('a wrong route, method or query', async () => {
    expect(await outcome(fetch(`${service.url}/nowhere`))).toEqual(refusal(404, 'no such route'));
    expect(await outcome(fetch(`${service.url}/%zz`))).toEqual(refusal(400, 'url'));
    expect(await outcome(fetch(`${service.url}/v1/lint`))).toEqual(refusal(405, 'takes POST'));
    expect(await outcome(service.post('/v1/lint?details=perhaps', '{}'))).toEqual(refusal(400, 'details'));
  });
});

test('silenced findings are counted, and ?no-suppress=true shows them', async () => {
  const body = tarGz(members(SILENCING));
  expect((await lint(body)).packages).toMatchObject([{ findings: [], suppressed: 2 }]);
  const { packages } = await outcome(service.post('/v1/lint?no-suppress=true', body));
  expect(packages).toMatchObject([{ findings: { length: 2 }, suppressed: 0 }]);
});

test('a soft link is never followed out of the upload', async () => {
  const outside = join(scratch(), 'c');
  writeFileSync(outside, '{ private words');
  const report = await lint(await zip(members({ files: { 'CONTROL/config.json': { link: outside } } })));
  expect(report.status).toBe(200);
  expect(JSON.stringify(report)).not.toContain('private words');
});

test('the answers fit the OpenAPI document', async () => {
  const { paths } = await (await fetch(`${service.url}/openapi.json`)).json();
  expect(Object.keys(paths).sort()).toEqual(['/healthz', '/openapi.json', '/v1/lint', '/v1/pack', '/v1/rules']);
  expect(paths['/v1/lint'].post.requestBody.content).toHaveProperty(['multipart/form-data']);
  for (const [route, status, body] of [
    ['/v1/lint?details=true', 200, tarGz(members())],
    ['/v1/lint', 200, tarGz(members(BROKEN))],
    ['/v1/pack', 422, tarGz(members(BROKEN))],
    ['/v1/pack?dry-run=true', 200, tarGz(members())],
    ['/v1/rules', 200],
    ['/healthz', 200],
  ]) {
    const response = await (body ? service.post(route, body) : fetch(service.url + route));
    const { schema } = paths[route.split('?')[0]][body ? 'post' : 'get'].responses[status].content['application/json'];
    const validate = new Ajv().compile(schema);
    validate(await response.json());
    expect([response.status, validate.errors]).toEqual([status, null]);
  }
});

test('it lists the rules', async () => {
  expect(await (await fetch(`${service.url}/v1/rules`)).json()).toEqual(rulesJson(RULES));
});

test('the page may load and run nothing but its own files', async () => {
  const policy = (await fetch(service.url)).headers.get('content-security-policy');
  expect(policy.split('; ')).toEqual(expect.arrayContaining(["default-src 'none'", "script-src 'self'"]));
  expect(policy).not.toMatch(/unsafe|\*|http/);
});
