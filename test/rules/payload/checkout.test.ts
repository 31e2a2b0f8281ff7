import { expect, test } from 'vitest';
import { elfHeader, minimalConfig } from '../../../rules/data/sample-files';
import { postInstall, sh } from '../../../rules/data/sample-scripts';
import { SAMPLE_POINTER } from '../../../rules/data/checkout';
import { both, brief, files, general, lint, testRule } from '../../helpers/rule-tester';

const many = (name: (index: number) => string, content: string | Buffer) =>
  files(Object.fromEntries(Array.from({ length: 7 }, (_, index) => [name(index), content])));

testRule('payload/lfs-pointer', {
  finds: {
    'a program': [files({ 'bin/notesd': SAMPLE_POINTER }), 'error', 'bin/notesd', /lfs: true/],
    'an image': [files({ 'www/a.jpg': SAMPLE_POINTER }), 'error', 'www/a.jpg'],
    'one in a vendored tree': [files({ 'vendor/a.jar': SAMPLE_POINTER }), 'error', 'a.jar'],
    'one with CRLF': [files({ 'a.zip': SAMPLE_POINTER.replaceAll('\n', '\r\n') }), 'error', 'a.zip'],
    'the icon': [files({ 'CONTROL/icon.png': SAMPLE_POINTER }), 'error', 'icon.png'],
    'many, of which the first is ignored': [
      both(
        many((n) => `www/${n}.png`, SAMPLE_POINTER),
        files({ 'asustor-apk.json': '{"ignore":[{"rule":"payload","files":["www/0.png"]}]}' }),
      ),
      'error',
      'www/1.png',
    ],
    'one in an .apk': [{ ...files({ 'a.bin': SAMPLE_POINTER }), archive: {} }, 'error', 'a.bin', /pack again/],
    'many, once': [many((n) => `www/${n}.png`, SAMPLE_POINTER), 'error', 'www/0.png', /www\/3.png and 3 more/],
  },
  accepts: {
    'a text that quotes one': files({ 'doc/lfs': `Like this:\n${SAMPLE_POINTER}` }),
    'a text that starts like one': files({
      'doc/lfs': 'version https://git-lfs.github.com/spec/v1\nis the first line\n',
    }),
    'one that is excluded': files({ 'art/a.psd': SAMPLE_POINTER, 'asustor-apk.json': '{ "exclude": ["art"] }' }),
  },
});

const listing = (path: string) => `[submodule "a"]\r\n\tpath = ${path}\r\n\turl = ../a.git\r\n`;

testRule('payload/submodule', {
  finds: {
    'an empty one': [files({ '.gitmodules': listing('www'), 'www/': '' }), 'error', 'www', /submodules: recursive/],
    'a quoted path': [files({ '.gitmodules': listing('"a #1"'), 'a #1/': '' }), 'error', 'a #1'],
    'one of a submodule': [files({ 'lib/a/.gitmodules': listing('b'), 'lib/a/b/': '' }), 'error', 'lib/a/b'],
    'one whose folder was lost on the way': [files({ '.gitmodules': listing('lib/a') }), 'warning', 'lib/a'],
    "the repository's tools": [files({ '.gitmodules': listing('tools'), 'tools/': '' }), 'warning', 'tools'],
    'tools that a hook runs': [
      both(files({ '.gitmodules': listing('tools'), 'tools/': '' }), postInstall('"$APKG_PKG_DIR/tools/setup"')),
      'error',
      'tools',
    ],
  },
  accepts: {
    'another empty folder': files({ '.gitmodules': listing('bin'), 'data/': '' }),
    'a lost one that would not ship': files({ '.gitmodules': listing('a/b'), 'asustor-apk.json': '{"exclude":["a"]}' }),
    'one that is excluded': files({ '.gitmodules': listing('a'), 'a/': '', 'asustor-apk.json': '{"exclude":["a"]}' }),
    'one that is not included': files({
      '.gitmodules': listing('a'),
      'a/': '',
      'asustor-apk.json': '{ "include": ["**/notesd"] }',
    }),
  },
});

testRule('payload/link-as-text', {
  finds: {
    'a library': [files({ 'lib/a.so': 'a.so.1', 'lib/a.so.1': 'x\n' }), 'error', 'lib/a.so', /core\.symlinks/],
    "the NAS's library": [files({ 'lib/libz.so': '/usr/lib/libz.so.1' }), 'error', 'libz.so'],
    'a program': [files({ 'bin/notes': 'notesd' }), 'error', 'bin/notes'],
    "npm's programs": [files({ 'node_modules/.bin/a': '../a/cli.js' }), 'error', '.bin/a'],
    'a shared hook': [files({ 'CONTROL/post-install.sh': '../../common/post.sh' }), 'error', 'post-install.sh'],
    'a page': [files({ 'www/index.html': 'home.html', 'www/home.html': '<p>\n' }), 'warning', 'index.html'],
    'a folder': [files({ lib64: 'lib', 'lib/a': '\n' }), 'warning', 'lib64'],
    'many, once': [many((n) => `lib/lib${n}.so`, 'libz.so.1'), 'error', 'lib0.so', /3 more/],
  },
  accepts: {
    'a name with a line end': files({ 'etc/start': 'a.conf\n', 'etc/a.conf': '\n' }),
    'a version that is also a folder': files({ VERSION: '1.2', '1.2/a': '\n' }),
    'a word that names nothing': files({ 'etc/mode': 'fast', 'bin/mode': 'true' }),
    'its own name': files({ 'www/ok': 'ok' }),
    'a linker script': files({ 'lib/libc.so': 'INPUT(libc.so.6)' }),
    'a path on the NAS': files({ 'etc/folder': '/share/Notes' }),
  },
});

const program = (path: string) => both(general({ architecture: 'x86-64' }), files({ [path]: elfHeader('x86-64') }));
const cgi = files({ 'webman/a.cgi': sh('echo') });

testRule('payload/run-bit', {
  finds: {
    'a .cgi': [cgi, 'warning', 'a.cgi', /--chmod=\+x/],
    'a compiled .cgi in www': [program('www/a.cgi'), 'warning', 'a.cgi'],
    'a program outside bin': [program('libexec/helper'), 'warning', 'helper'],
    'a program in an .apk': [{ ...program('app/helper'), archive: {} }, 'warning', 'helper'],
    'many, once': [many((n) => `webman/${n}.cgi`, sh('echo')), 'warning', '0.cgi', /3 more/],
  },
  accepts: {
    'a program in bin, which gets the bit': program('app/bin/helper'),
    'a library': both(program('lib/liba.so.1'), program('app/a.node')),
    'a download': program('www/files/client'),
    'a script that may be sourced': files({ 'lib/common': sh('A=1') }),
    'a mode from a hook': both(cgi, postInstall('chmod +x "$APKG_PKG_DIR"/webman/*.cgi')),
    'a mode for all of the home': both(cgi, postInstall('chmod -R 755 "$APKG_PKG_DIR"')),
    'a program that a hook installs': both(
      program('app/helper'),
      postInstall('install -m 755 "$APKG_PKG_DIR/app/helper" "$APKG_PKG_DIR/bin/helper"'),
    ),
  },
});

test('a program with no run bit that a hook runs is one finding', async () => {
  const findings = await lint(both(program('app/helper'), postInstall('"$APKG_PKG_DIR/app/helper"')));
  expect(findings.map(brief)).toEqual(['warning scripts/not-executable CONTROL/post-install.sh:2']);
});

testRule('payload/nested-package', {
  finds: {
    'a second package': [
      files({ 'apps/b/CONTROL/config.json': minimalConfig() }),
      'warning',
      'apps/b/CONTROL',
      /"apps\/b"/,
    ],
  },
  accepts: {
    "other software's folders": files({ 'www/control/config.json': '{}\n', 'ipk/CONTROL/postinst': '\n' }),
  },
});

testRule('payload/leftover', {
  finds: {
    'a folder of old builds, once': [
      many((n) => `old/1.${n}/notes_1.${n}_any.apk`, Buffer.alloc(4)),
      'warning',
      'old/1.0/',
      /3 more.*"old\/\*\*\/\*\.apk"/,
    ],
    'backups all over, once': [many((n) => `lib/${n}/a.orig`, '\n'), 'notice', 'lib/0', /"\*\*\/\*\.orig"/],
    "a repository's files at the root, once": [
      files({ 'README.md': '\n', 'build.sh': sh('make'), '.vscode/a.json': '\n' }),
      'notice',
      'README.md',
      /build.sh and .vscode\. .*\{ "exclude": \["README.md", "build.sh", ".vscode"\] \}/s,
    ],
  },
  accepts: {
    'a README that is included': files({ 'README.md': '\n', 'asustor-apk.json': '{"include":["bin","README.md"]}' }),
    'a script that a hook runs': both(files({ 'build.sh': sh('echo') }), postInstall('"$APKG_PKG_DIR/build.sh"')),
    "the licence, and a library's README": files({ LICENSE: '\n', 'lib/README.md': '\n' }),
  },
});
