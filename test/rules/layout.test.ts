import { expect, test } from 'vitest';
import { postInstall, sh } from '../../rules/data/sample-scripts';
import { drawIcon } from '../../src/support/draw-icon';
import { both, brief, desktopApp, files, general, lint, register, testRule } from '../helpers/rule-tester';

const icon = (content: Buffer | string | null) => files({ 'CONTROL/icon.png': content });
const damaged = Buffer.from(drawIcon(90)).fill(0, 60, 64);

test('a missing config is one finding, whatever the hooks do', async () => {
  const example = both(
    files({ 'CONTROL/config.json': null }),
    postInstall('docker run -d -p 39876:80 notes', '/usr/local/AppCentral/notes/bin/notesd'),
  );
  expect((await lint(example)).map(brief)).toEqual(['error layout/missing-config CONTROL']);
});

testRule('layout/missing-config', {
  finds: {
    'a template in its place': [
      files({ 'CONTROL/config.json': null, 'CONTROL/config.json.in': '{}' }),
      'error',
      'config.json.in',
      /Run the build first/,
    ],
    'a script that may write it': [
      files({ 'CONTROL/config.json': null, 'build.sh': '' }),
      'error',
      'CONTROL',
      /made by build\.sh/,
    ],
    'one beside CONTROL': [
      files({ 'CONTROL/config.json': null, 'config.json': '{}' }),
      'error',
      'config.json',
      /move it/,
    ],
  },
  accepts: { 'a template beside it': files({ 'CONTROL/config.json.in': '{' }) },
});

testRule('layout/not-a-file', {
  finds: {
    'a link out of the package': [files({ 'CONTROL/config.json': { link: '/etc/passwd' } }), 'error', 'config.json'],
    'a folder': [files({ 'CONTROL/post-install.sh/a': '' }), 'error', 'post-install.sh'],
  },
  accepts: {
    'a link to another hook': files({
      'CONTROL/pre-install.sh': sh(),
      'CONTROL/post-install.sh': { link: 'pre-install.sh' },
    }),
  },
});

testRule('layout/missing-icon', {
  finds: {
    'ADM 4': [icon(null), 'error', 'CONTROL'],
    'ADM 3.5': [both(icon(null), general({ firmware: '3.5' })), 'warning', 'CONTROL'],
  },
  accepts: { 'an icon of any size': icon(drawIcon(20)) },
});

testRule('layout/icon-format', {
  finds: {
    'an empty file': [icon(''), 'error', 'icon.png', /empty/],
    SVG: [icon('<?xml version="1.0"?><svg/>'), 'error', 'icon.png', /SVG/],
    'a cut file': [icon(drawIcon(90).subarray(0, 100)), 'error', 'icon.png', /cut short/],
    'a wrong length': [icon(Buffer.from(drawIcon(90)).fill(48, 33, 34)), 'error', 'icon.png', /damaged/],
    'changed bytes': [icon(damaged), 'error', 'icon.png', /damaged/],
  },
  accepts: { 'bytes after the end': icon(Buffer.concat([drawIcon(90), Buffer.from('more')])) },
});

testRule('layout/icon-size', {
  finds: { 'a large icon': [icon(drawIcon(256)), 'warning', 'icon.png', /256 × 256/] },
  accepts: { 'the right size': {} },
});

testRule('layout/text-file', {
  finds: {
    "the guide's own misspelling": [
      files({ 'CONTROL/description.txt': null, 'CONTROL/decription.txt': 'a' }),
      'warning',
      'decription',
    ],
    'a legacy code page': [
      files({ 'CONTROL/description.txt': Buffer.from('Café', 'latin1') }),
      'warning',
      'description',
      /UTF-8/,
    ],
    'no description': [
      files({ 'CONTROL/description.txt': null, 'CONTROL/description-fr.txt': 'a' }),
      'notice',
      'CONTROL',
    ],
  },
  accepts: { 'no changelog': files({ 'CONTROL/changelog.txt': null }) },
});

testRule('layout/unknown-hook', {
  finds: {
    ...Object.fromEntries(
      [
        ['postinst', 'post-install'],
        ['post_install.sh', 'post-install'],
        ['post-install', 'post-install'],
        ['pre-upgrade.sh', 'pre-install'],
        ['post-instal.sh', 'post-install'],
        ['start-stop-status', 'start-stop'],
      ].map(([name, hook]) => [
        name,
        [files({ [`CONTROL/${name}`]: '#!/bin/bash\n' }), 'warning', name, new RegExp(`${hook}\\.sh`)],
      ]),
    ),
    'a script that only a comment names': [
      both(postInstall('# Was: ./install.sh', 'true'), files({ 'CONTROL/install.sh': sh() })),
      'warning',
      'CONTROL/install.sh',
    ],
    'a hook beside CONTROL': [files({ 'post-install.sh': sh() }), 'warning', 'post-install.sh', /into CONTROL/],
  },
  accepts: {
    'helpers and backups': files({
      'CONTROL/common.sh': sh(),
      'CONTROL/start-hook.sh': sh(),
      'CONTROL/post-install.sh.bak': sh(),
    }),
    'a script that a cron job calls': both(
      postInstall('crontab - <<END', '0 3 * * * $APKG_PKG_DIR/CONTROL/upgrade.sh', 'END'),
      files({ 'CONTROL/upgrade.sh': sh() }),
    ),
    'a script that a hook calls': both(
      postInstall('"$(dirname "$0")/install.sh"'),
      files({ 'CONTROL/install.sh': sh() }),
    ),
  },
});

testRule('layout/missing-www', {
  finds: {
    'no www': [
      both(desktopApp({ type: 'webserver' }), register({ prerequisites: { 'enable-service': ['httpd'] } })),
      'warning',
      'webserver',
    ],
  },
  accepts: {
    'a www that a hook makes': both(desktopApp({ type: 'webserver' }), postInstall('mv /tmp/site "$APKG_PKG_DIR/www"')),
  },
});

test('an icon that is a Git LFS pointer is one finding', async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 1\n`;
  expect((await lint(icon(pointer))).map(brief)).toEqual(['error payload/lfs-pointer CONTROL/icon.png']);
});
