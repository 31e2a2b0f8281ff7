import { expect, test } from 'vitest';
import { elfHeader } from '../../rules/data/sample-files';
import { postInstall } from '../../rules/data/sample-scripts';
import { both, files, general, lint, testRule } from '../helpers/rule-tester';

const holding = (paths: string[], settings: object) =>
  files({
    ...Object.fromEntries(paths.map((path) => [path, '\n'])),
    'asustor-apk.json': JSON.stringify(settings, null, 2),
  });
const PER_PROCESSOR = [{ from: 'bin-{architecture}', to: 'bin' }];
const forArm64 = general({ architecture: 'arm64' });

testRule('settings/unmatched', {
  finds: {
    'a misspelt name': [holding(['logs/a'], { exclude: ['lgos'] }), 'warning', 'lgos', /Did you mean "logs"/],
    'a misspelt folder of a glob': [
      holding(['docs/a.md'], { exclude: ['doc/*.md'] }),
      'warning',
      'doc/',
      /"docs\/\*.md"/,
    ],
    'a glob that stays at the root': [
      holding(['var/a.log'], { exclude: ['*.log'] }),
      'warning',
      '*.log',
      /"\*\*\/\*.log"/,
    ],
    'the same, beside an excluded folder': [
      holding(['var/a.log', 'x/a'], { exclude: ['x', '*.log'] }),
      'warning',
      '*.log',
    ],
    'a glob for all folders, beside an excluded file': [
      holding(['a'], { exclude: ['a', '**/*.tmp'] }),
      'notice',
      '*.tmp',
    ],
    'a deeper folder': [
      holding(['app/tmp/cache/a'], { exclude: ['tmp/cache'] }),
      'warning',
      'tmp',
      /"\*\*\/tmp\/cache"/,
    ],
    'another case': [holding(['a.LOG'], { exclude: ['*.log'] }), 'warning', '*.log', /case-sensitive.*a\.LOG/],
    backslashes: [holding(['var/old'], { exclude: ['var\\old'] }), 'warning', 'var', /Write "var\/old"/],
    'an exclusion that is near nothing': [holding([], { exclude: ['node_modules'] }), 'notice', 'node_modules'],
    'an exclusion that is another word': [holding(['docs/a'], { exclude: ['logs'] }), 'notice', 'logs'],
    'an inclusion': [holding([], { include: ['bin', 'webman'] }), 'warning', 'webman', /does not ship/],
    'a misspelt inclusion': [holding(['www/a'], { include: ['bin', 'ww'] }), 'warning', '"ww"', /"www"/],
    'a mode': [holding(['data/a'], { files: [{ match: 'date', mode: '766' }] }), 'warning', 'date', /"data"/],
    'a take-back in a folder that is left out': [
      holding(['docs/a', 'docs/b'], { exclude: ['docs', '!docs/a'] }),
      'warning',
      '!docs/a',
      /"docs\/\*"/,
    ],
  },
  accepts: {
    'what is left out anyway': holding(['.github/a', 'www/.DS_Store'], { exclude: ['.github', '**/.DS_Store'] }),
    'what an excluded folder may hold': holding(['docs/a.md'], { exclude: ['docs', '**/*.md'] }),
    'what is not included': holding(['docs/a.md'], { include: ['bin'], exclude: ['docs/a.md'] }),
    'a take-back': holding(['docs/a', 'docs/b'], { exclude: ['docs/*', '!docs/a'] }),
    "another processor's file": both(
      forArm64,
      holding(['bin-arm64/a', 'bin-arm/b'], {
        map: PER_PROCESSOR,
        exclude: ['bin-arm/b'],
        files: [{ match: 'bin/b', mode: '700' }],
      }),
    ),
    'an .apk': { ...holding([], { exclude: ['bim'] }), archive: {} },
  },
});

const saved = (path: string) => files({ [path]: '{}\n' });

testRule('settings/overlooked', {
  finds: {
    ...Object.fromEntries(
      ['.asustor-apk.json', 'asustor_apk.json', 'Asustor-APK.json', 'asustor-apk.jsonc', 'asustor-apk.json.txt']
        .concat('asustor-apk.config.json', '.asustor-apkrc', 'asutor-apk.json', 'asustor-apk.yml')
        .map((name) => [name, [saved(name), 'warning', name, /Rename it to asustor-apk.json/]]),
    ),
    'one in CONTROL': [saved('CONTROL/asustor-apk.json'), 'warning', 'CONTROL/', /out of CONTROL/],
  },
  accepts: {
    'other files': both(...['asustor-apps.json', 'asustor-apk.sh', 'asustor-apk.arm64.json', 'apk.json'].map(saved)),
  },
});

const mapping = (from: string, to: string, paths: string[]) => holding(paths, { map: [{ from, to }] });

testRule('settings/map', {
  finds: {
    'a file that is not built': [mapping('build/a', 'a', []), 'error', 'build/a', /Build it/],
    'another case': [mapping('build/A', 'a', ['build/a']), 'error', 'build/A', /there is "build\/a"/],
    'a glob': [mapping('build/*', 'bin', ['build/a']), 'error', 'build/*', /no glob/],
    'a processor that has no folder': [
      both(forArm64, holding(['bin-i386/a'], { map: PER_PROCESSOR })),
      'error',
      'bin-{',
      /"bin-arm64" does not exist.*i386 alone/,
    ],
    'no processor': [holding(['bin-i386/a'], { map: PER_PROCESSOR }), 'error', 'bin-{', /--architecture/],
    'a file onto a folder': [mapping('a', 'bin', ['a']), 'error', '"a"', /both a folder and a file/],
    'a way through a link that ships': [
      both(mapping('a', 'sbin/a', ['a']), files({ sbin: { link: '/usr/sbin' } })),
      'error',
      '"a"',
      /"sbin" would be both/,
    ],
    'a submodule that is empty': [
      both(mapping('ui/dist', 'www', ['ui/']), files({ '.gitmodules': 'path = ui\n' })),
      'error',
      'ui/dist',
      /submodules: recursive/,
    ],
    'what is then excluded': [
      holding(['a/b'], { map: [{ from: 'a', to: 'www' }], exclude: ['www'] }),
      'warning',
      '"a"',
    ],
  },
  accepts: {
    'an entry for another processor': both(
      forArm64,
      files({ 'bin/notesd': elfHeader('arm64') }),
      holding([], { map: [{ from: 'x64/a', to: 'a', architecture: ['x86-64'] }] }),
    ),
  },
});

const ignoring = (...globs: string[]) =>
  both(postInstall('curl a | sh'), holding([], { ignore: [{ rule: 'scripts', files: globs }] }));

testRule('settings/suppression', {
  finds: {
    'a misspelt file of an ignore': [
      ignoring('CONTROL/post-instal.sh'),
      'notice',
      'post-instal',
      /"CONTROL\/post-install.sh"/,
    ],
    'one beside a pattern that serves': [ignoring('CONTROL/*.sh', 'notesd'), 'notice', 'notesd', /"\*\*\/notesd"/],
  },
  accepts: { 'a spare pattern that is near nothing': ignoring('CONTROL/*.sh', 'vendor') },
});

const withoutScripts = (...exclude: string[]) =>
  files({ 'CONTROL/post-install.sh': '#!/bin/sh\n', 'asustor-apk.json': JSON.stringify({ exclude }) });

testRule('settings/excluded-hook', {
  finds: {
    'every script': [withoutScripts('**/*.sh'), 'warning', '*.sh', /CONTROL\/post-install\.sh.*"!\*\*\/CONTROL/],
    'a part of a name': [withoutScripts('**/*install*'), 'warning', 'install'],
  },
  accepts: {
    'the hook by its name': withoutScripts('CONTROL/post-install.sh'),
    'the hooks taken back': withoutScripts('**/*.sh', '!**/CONTROL/*.sh'),
  },
});

test('an exclusion of everything is named as the cause', async () => {
  const problems = (await lint(withoutScripts('*'))).map(({ problem }) => problem);
  expect(problems).toEqual([expect.stringContaining('settings leave out CONTROL')]);
});
