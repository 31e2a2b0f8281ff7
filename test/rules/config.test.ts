import { expect, test } from 'vitest';
import { elfHeader } from '../../rules/data/sample-files';
import { onStart, postInstall, withDocker } from '../../rules/data/sample-scripts';
import { exampleConfig } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { both, brief, desktopApp, files, general, lint, register, testRule } from '../helpers/rule-tester';

const config = (text: string | Buffer) => files({ 'CONTROL/config.json': text });
const edited = (from: string, to: string) => config(exampleConfig().replace(from, to));

test("the guide's LooksGood example has no error", async () => {
  const findings = await lint({
    config: {
      general: {
        package: 'looksgood',
        version: '1.0.0.r2016',
        depends: ['python(>=2.7.3.r13)', 'xorg(>=10.14.6.377)'],
        conflicts: [],
        architecture: 'x86-64',
        firmware: '2.4.0',
        model: ['50xx', '51xx'],
      },
      'adm-desktop': { app: { type: 'webserver', 'session-id': true, protocol: null, port: null, url: null } },
      register: {
        'share-folder': [{ name: 'Video', description: 'Videos' }],
        prerequisites: { 'enable-service': ['httpd'], 'restart-service': [] },
        'boot-priority': { 'start-order': 95, 'stop-order': 5 },
        port: [9900, 9901, 9902, 9903, 9904],
      },
    },
    files: { 'www/index.html': '' },
  });
  expect(findings).toEqual([]);
});

testRule('config/syntax', {
  finds: {
    'a trailing comma in an array': [edited('39876\n    ]', '39876,\n    ]'), 'error', '39876,', /comma/],
    'a missing comma': [edited('"Notes",', '"Notes"'), 'error', '"name"', /comma is missing/],
    'a block comment': [edited('"name"', '/* shown */ "name"'), 'error', 'shown', /comment/],
    'Shift JIS that holds a backslash': [
      config(Buffer.from(exampleConfig().replace('"Notes"', '"\x95\\x"'), 'latin1')),
      'error',
      '"name"',
      /code page/,
    ],
    'a fence of Markdown': [config(`\`\`\`json\n${exampleConfig()}\`\`\``), 'error', 'json', /Markdown/],
    'single quotes': [edited('"Notes"', "'Notes'"), 'error', 'Notes', /double quotes/],
    'curly quotes': [edited('"Notes"', '“Notes”'), 'error', 'Notes', /straight/],
    'a no-break space': [edited('"name": ', '"name":\u00a0'), 'error', 'Notes', /U\+00A0/],
    'a leading zero': [edited('"stop-order": 20', '"stop-order": 05'), 'error', '05', /leading zero/],
    "Python's True": [edited('true', 'True'), 'error', 'True', /Write true/],
    'a Windows path': [edited('"Notes"', '"C:\\Notes"'), 'error', 'C:', /backslash/],
    'a cut file': [config(exampleConfig().trimEnd().slice(0, -1)), 'error', '}', /never closed/],
    'white space alone': [config('\n\n'), 'error', '', /empty/],
    'deep nesting': [config('['.repeat(100_000)), 'error', '[', /limit/],
  },
  accepts: {
    CRLF: config(exampleConfig().replaceAll('\n', '\r\n')),
    'slashes in a string': general({ website: 'https://example.org/*,}' }),
  },
});

testRule('config/encoding', {
  finds: {
    'a BOM': [config(`\ufeff${exampleConfig()}`), 'notice', 'config.json', /BOM/],
    'UTF-16 with no mark': [config(Buffer.from(exampleConfig(), 'utf16le')), 'notice', 'config.json', /UTF-16/],
    'UTF-16, big-endian': [
      config(Buffer.from(`\ufeff${exampleConfig()}`, 'utf16le').swap16()),
      'notice',
      'config.json',
      /UTF-16/,
    ],
    'a code page': [
      config(Buffer.from(exampleConfig({ general: { name: 'Café' } }), 'latin1')),
      'warning',
      'Caf',
      /UTF-8/,
    ],
  },
  accepts: { 'any language': general({ name: '笔记' }) },
});

testRule('config/missing-key', {
  finds: {
    general: [{ config: { general: null } }, 'error', '{', /"general"/],
    'a misspelt one, once': [edited('"version"', '"verison"'), 'error', 'verison', /Write "version"/],
    'a misplaced one, once': [
      { config: { general: { firmware: null }, firmware: '4.0' } },
      'error',
      'firmware',
      /Move/,
    ],
    name: [general({ name: null }), 'warning', 'general'],
    "a custom app's port": [desktopApp({ port: null }), 'warning', 'app'],
  },
  accepts: {
    'only what is needed': { config: { general: { email: null, depends: null }, 'adm-desktop': null, register: null } },
  },
});

testRule('config/invalid-value', {
  finds: {
    'an array at the top': [config('[]'), 'error', '[]', /an object/],
    'a name with a space': [general({ package: 'my notes' }), 'error', 'my notes', /letters/],
    'a name of dots': [general({ package: '..' }), 'error', '..'],
    'an empty version': [general({ version: ' ' }), 'error', 'version', /empty/],
    'a number for firmware': [general({ firmware: 4 }), 'error', 'firmware', /in quotes/],
    aarch64: [general({ architecture: 'aarch64' }), 'error', 'aarch64', /Write "arm64"/],
    x86: [general({ architecture: 'x86' }), 'error', 'x86', /Write "x86-64" or "i386"/],
    'a language with no country': [general({ 'default-lang': 'en' }), 'warning', 'en', /Write "en-US"\./],
    'a language with a country': [general({ 'default-lang': 'de_DE' }), 'warning', 'de', /Write "de"\./],
    'a language that ADM lacks': [general({ 'default-lang': 'el' }), 'warning', 'el', /Write "cs", "da"/],
    'port 0': [register({ port: [39876, 0] }), 'error', '0', /65535/],
    'a port as text': [register({ port: [39876, 'T70000'] }), 'error', 'T70000'],
    'an unknown type': [desktopApp({ type: 'docker' }), 'error', 'docker', /"custom"/],
    'a string for depends': [general({ depends: 'python3' }), 'warning', 'python3', /array/],
    'an unknown operator': [general({ depends: ['python3 (^3)'] }), 'warning', '^3'],
    'a share with a slash': [register({ 'share-folder': [{ name: 'a/b' }] }), 'warning', 'a/b'],
    'a start order past 99': [register({ 'boot-priority': { 'start-order': '100' } }), 'warning', '100', /99/],
  },
  accepts: {
    'what working packages write': {
      config: {
        general: {
          version: '2022-11-04',
          firmware: '3.5',
          conflicts: '',
          depends: ['a', 'b (= 1.5)', 'c(>=1.0,<=2.0)'],
          email: '',
          model: '61xx',
          'memory-limit': '512',
        },
        'adm-desktop': {
          app: { port: '39876', 'session-id': 'false' },
          privilege: { accessible: '', customizable: 'true' },
        },
        register: { 'boot-priority': [], 'symbolic-link': { '*': [], bin: ['notesd'] }, 'share-folder': [] },
      },
    },
  },
});

testRule('config/version-name', {
  finds: { 'an underscore': [general({ version: '1_2' }), 'warning', '1_2', /"1-2"/] },
  accepts: Object.fromEntries(
    ['3.6a-1', '1.25.2.r01', 'v2', '1.0+git5'].map((version) => [version, general({ version })]),
  ),
});

testRule('config/unknown-key', {
  finds: {
    misspelt: [general({ maintainer: null, maintaner: 'a' }), 'warning', 'maintaner', /"maintainer"/],
    misplaced: [
      general({ 'boot-priority': {} }),
      'warning',
      'boot-priority',
      /Remove "boot-priority" here, .* register has already/,
    ],
    unknown: [register({ colour: 1 }), 'warning', 'colour', /"share-folder"/],
    "one of JavaScript's own": [edited('"name"', '"__proto__": 1, "constructor": 1, "name"'), 'warning', 'constructor'],
  },
  accepts: {
    'keys of working packages': both(
      desktopApp({ js: [], css: [], module: 'a', langTag: 'A', 'force-php': true, lock_enable: 1 }),
      general({ license: 'MIT', description: 'a' }),
    ),
    'links into share': register({ 'symbolic-link': { '/share': ['*'] } }),
    'a schema and a comment': { config: { $schema: 'a.json', _comment: 'a', 'x-built': '__DATE__' } },
  },
});

test.each([
  ['a word that only looks alike', desktopApp({ port: null, host: 'a' })],
  ['a key that is there already', general({ maintaner: 'a' })],
  ['two slips of one key', general({ email: null, emial: 'a', emai: 'b' })],
  ['a slip between two keys', desktopApp({ httpx_port: 1 })],
])('%s is not mended', async (_, example) => {
  const findings = await lint(example);
  expect(findings).not.toEqual([]);
  expect(findings.filter(({ fix }) => fix)).toEqual([]);
});

testRule('config/repeated-key', {
  finds: { nested: [edited('"url": "/"', '"url": "/",\n"url": "/b"'), 'warning', '/b'] },
  accepts: { 'one key in two objects': {} },
});

testRule('config/placeholder', {
  finds: {
    ...Object.fromEntries(
      ['RELEASE_VERSION', 'APKG_VERSION', '__VERSION__', '{{version}}', '%VERSION%', '${VERSION}'].map((version) => [
        version,
        [general({ version }), 'warning', version, /--app-version/],
      ]),
    ),
    ...Object.fromEntries(
      ['##ARCH##', 'ADM_ARCH'].map((architecture) => [
        architecture,
        [general({ architecture }), 'error', architecture, /--architecture/],
      ]),
    ),
  },
  accepts: {
    'escapes in an address': general({ website: 'https://example.org/%E4%BD%A0' }),
    capitals: general({ name: 'MY_VERSION', version: '1.0.RC1' }),
  },
});

test('a stamp replaces a placeholder, and stands in for a missing key', async () => {
  const findings = await lint(general({ version: '__VERSION__', architecture: null }), {
    version: '2.0',
    architecture: 'arm64',
  });
  expect(findings.map(brief)).toEqual([]);
});

testRule('config/model', {
  finds: {
    'several, once': [
      general({ architecture: 'arm64', model: ['66xx', '61xx'] }),
      'warning',
      '66xx',
      /same goes for 61xx/,
    ],
    'an Intel series for arm64': [
      general({ architecture: 'arm64', model: ['33xx', '66xx'] }),
      'warning',
      '66xx',
      /x86-64/,
    ],
  },
  accepts: {
    any: general({ model: ['10xx', '61xx'] }),
    'a new series': general({ architecture: 'arm64', model: ['99xx', 'fs67xx'] }),
  },
});

testRule('config/default-lang', {
  finds: { 'no licence at all': [general({ 'default-lang': 'de' }), 'notice', 'de'] },
  accepts: { 'one licence for all': both(general({ 'default-lang': 'de' }), files({ 'CONTROL/licence.txt': 'MIT' })) },
});

testRule('config/web-server', {
  finds: {
    'httpd that is only restarted': [
      both(
        desktopApp({ type: 'webserver' }),
        register({ prerequisites: { 'restart-service': ['httpd'] } }),
        files({ 'www/a': '' }),
      ),
      'warning',
      'webserver',
    ],
  },
  accepts: {
    'a dependency on Apache': both(desktopApp({ type: 'webserver' }), general({ depends: ['httpd-2.4.43'] })),
  },
});

testRule('config/deprecated-service', {
  finds: {
    'for an old ADM': [
      both(general({ firmware: '2.6' }), register({ prerequisites: { 'restart-service': ['mysql'] } })),
      'notice',
      'mysql',
      /mariadb/,
    ],
  },
  accepts: { others: register({ prerequisites: { 'enable-service': ['samba'] } }) },
});

const UNSTARTED = both(
  general({ architecture: 'x86-64' }),
  files({ 'CONTROL/start-stop.sh': null, 'bin/notesd': elfHeader('x86-64') }),
);

testRule('config/icon-port', {
  finds: {
    'a port of its own': [desktopApp({ port: 3000 }), 'warning', '3000', /39876/],
    'a program that nothing starts': [UNSTARTED, 'warning', '39876', /no start-stop\.sh/],
  },
  accepts: {
    'a program that an install hook starts': both(UNSTARTED, postInstall('"$APKG_PKG_DIR/bin/notesd" &')),
    'a program that a link in init.d starts': both(
      UNSTARTED,
      postInstall('ln -s "$APKG_PKG_DIR/rc" /usr/local/etc/init.d/S90notes'),
    ),
    'no registered port': both(desktopApp({ port: 3000 }), register({ port: [] })),
    'a published port': both(desktopApp({ port: 3000 }), withDocker(onStart('docker run -d -p 3000:80 notes'))),
  },
});

testRule('config/start-order', {
  finds: {
    'before Entware': [
      both(general({ depends: ['entware'] }), register({ 'boot-priority': { 'start-order': '20' } }), onStart('true')),
      'warning',
      '20',
      /52/,
    ],
  },
  accepts: {
    'the same order, and a later name': both(
      general({ depends: ['docker-ce'] }),
      register({ 'boot-priority': { 'start-order': 65 } }),
      onStart('true'),
    ),
    'nothing to start': both(general({ depends: ['docker-ce'] }), register({ 'boot-priority': { 'start-order': 20 } })),
  },
});

test.each<[string, Example]>([
  ['keys of general at the top level too', { config: { name: 'Notes', version: '1.2.0', firmware: '4.0.0' } }],
  [
    'keys of general at the top level alone',
    { config: { general: null, package: 'notes', name: 'Notes', version: '1', architecture: 'any', firmware: '4.0' } },
  ],
  [
    'some keys of general at the top level',
    {
      config: { general: { name: null, version: null, firmware: null }, name: 'Notes', version: '1', firmware: '4.0' },
    },
  ],
  [
    "the keys of the icon's app beside it",
    { config: { 'adm-desktop': { app: null, type: 'custom', port: 39876, url: '/' } } },
  ],
  ["another system's keys", general({ qpkg_author: 'A', thirdparty: true, startable: 'yes' })],
  [
    'a template',
    {
      config: {
        general: { name: '{{NAME}}', version: '{{VERSION}}', email: '{{EMAIL}}' },
        register: { port: ['{{PORT}}'] },
      },
    },
  ],
])('%s give one finding', async (_, example) => {
  expect((await lint(example)).map(brief)).toHaveLength(1);
});

test('a fault beside a misplaced block or a template is still found', async () => {
  const findings = await lint({
    config: { name: 'Notes', version: '1', registr: {}, general: { email: '{{EMAIL}}', architecture: 'x86_64' } },
  });
  expect(findings.map(({ rule }) => rule).sort()).toEqual([
    'config/invalid-value',
    'config/placeholder',
    'config/unknown-key',
    'config/unknown-key',
  ]);
});

test('a placeholder for a port is no error, and a wrong port is', async () => {
  const levels = async (port: string) =>
    (await lint({ config: { 'adm-desktop': { app: { port } } } })).map(({ severity }) => severity);
  expect([await levels('{{PORT}}'), await levels('web')]).toEqual([['warning'], ['error']]);
});

test('general may hold force-php, force-webserver and lock_enable, spelt right', async () => {
  expect(await lint(general({ 'force-php': false, 'force-webserver': false, lock_enable: false }))).toEqual([]);
  expect(await lint(general({ 'force-pph': false }))).toMatchObject([{ advice: 'Write "force-php".' }]);
});
