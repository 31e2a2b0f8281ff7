import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { elfHeader } from '../../../rules/data/sample-files';
import { onStart, postInstall, sh, withDocker } from '../../../rules/data/sample-scripts';
import { readElf } from '../../../src/analysis/elf';
import { libraryNeedsOf } from '../../../src/analysis/libraries';
import { examplePackage } from '../../../src/lint/example';
import type { Example } from '../../../src/lint/rule';
import { checkPaths } from '../../../src/run/check-paths';
import { packFolder } from '../../helpers/apk';
import { compiler } from '../../helpers/compiler';
import { scratch, writePackage } from '../../helpers/disk';
import { both, files, general, lint, register } from '../../helpers/rule-tester';
import { lacks } from '../../helpers/tools';

const architecture = process.arch === 'arm64' ? 'arm64' : 'x86-64';
const RUN = '"$APP/bin/notesd" >/dev/null 2>&1 &';
const HOME = '/usr/local/AppCentral/notes';
const runpath = (folders: string) => `-Wl,--enable-new-dtags,-rpath,${folders}`;
const rpath = (folders: string) => `-Wl,--disable-new-dtags,-rpath,${folders}`;
const known = (...names: string[]) => files({ 'asustor-apk.json': JSON.stringify({ 'system-libraries': names }) });
const app = (content: NonNullable<Example['files']>, ...more: Example[]) => {
  const all = both(onStart(RUN), files(content), ...more);
  return { ...all, config: { ...all.config, general: { architecture, ...(all.config?.general as object) } } };
};
const found = async (example: Example) =>
  (await lint(example))
    .filter(({ rule }) => rule === 'payload/library' || rule === 'analysis/unchecked')
    .map(({ severity, file, problem, advice }) => `${severity} ${file}: ${problem} ${advice}`);

describe.skipIf(process.platform !== 'linux' || lacks('gcc', 'g++'))('payload/library', { timeout: 60_000 }, () => {
  const { build, program, library } = compiler();
  const libb = () => library('libb.so.1');
  /** It needs libb. */
  const liba = (...flags: string[]) => libb() && library('liba.so.1', '-l:libb.so.1', ...flags);
  const needsA = (...flags: string[]) => liba() && program('-l:liba.so.1', ...flags);
  const needsB = (...flags: string[]) => libb() && program('-l:libb.so.1', ...flags);
  const withB = (...more: Example[]) => app({ 'bin/notesd': needsB(), 'lib/libb.so.1': libb() }, ...more);
  const CXX = '#include <filesystem>\nint main(int n, char **a) { return std::filesystem::exists(a[n - 1]) ? 0 : 1; }';
  const cxx = (...flags: string[]) => build('cxx', CXX, ['-std=c++17', ...flags], 'c++');
  const libstdcxx = () => readFileSync(execFileSync('g++', ['-print-file-name=libstdc++.so.6']).toString().trim());
  const oldLibstdcxx = () =>
    Buffer.from(
      libstdcxx()
        .toString('latin1')
        .replace(/GLIBCXX_3\.4\.[2-9]\d/g, 'GLIBCXX_3.4.19'),
      'latin1',
    );
  const musl = () => program('-Wl,--dynamic-linker=/lib/ld-musl-x86_64.so.1');

  test.each<[string, () => Example, RegExp]>([
    [
      'a library that does not ship',
      () => app({ 'bin/notesd': needsB() }),
      /^warning bin\/notesd: This needs libb\.so\.1, which the package lacks/,
    ],
    [
      'one that a library needs',
      () => app({ 'bin/notesd': needsA(runpath('$ORIGIN')), 'bin/liba.so.1': liba() }),
      /libb\.so\.1 \(for liba\.so\.1\)/,
    ],
    [
      'several programs, once',
      () => app({ 'bin/notesd': needsB(), 'bin/a': needsA() }),
      /^warning bin\/notesd.*same goes for bin\/a, with liba/,
    ],
    [
      'one that the settings do not name',
      () => app({ 'bin/notesd': needsA('-l:libb.so.1') }, known('liba.*')),
      /needs libb\.so\.1, which/,
    ],
    [
      'one that another app may bring',
      () => app({ 'bin/notesd': needsB() }, general({ depends: ['libs'] })),
      /^notice.*an app in depends/,
    ],
    ['one that Docker does not bring', () => app({ 'bin/notesd': needsB() }, withDocker({})), /^warning/],
    ["a folder of Entware's, with no Entware", () => app({ 'bin/notesd': needsB(runpath('/opt/lib')) }), /lacks/],
    [
      'a folder that cannot be known, and no library',
      () => app({ 'bin/notesd': needsB() }, onStart('export LD_LIBRARY_PATH="$APP/$(uname -m)"', RUN)),
      /lacks/,
    ],
    [
      'a library for another processor alone',
      () =>
        app({
          'bin/notesd': needsB(runpath('$ORIGIN')),
          'bin/libb.so.1': elfHeader(architecture === 'arm64' ? 'x86-64' : 'arm64'),
        }),
      /lacks/,
    ],
    ['another loader', () => app({ 'bin/notesd': musl(), 'bin/tool': program() }), /the loader \/lib\/ld-musl/],
    [
      'a library where nothing looks',
      () => withB(),
      /lib\/libb\.so\.1, but the loader does not look.*'\$ORIGIN\/\.\.\/lib'/,
    ],
    ['a variable that is not exported', () => withB(onStart('LD_LIBRARY_PATH=$APP/lib', RUN)), /does not look/],
    ['one that is exported too late', () => withB(onStart(RUN, 'export LD_LIBRARY_PATH=$APP/lib')), /does not look/],
    [
      'one that names another folder',
      () => withB(onStart('export LD_LIBRARY_PATH=$APP/lib64', RUN)),
      /add \S+\/lib to LD_/,
    ],
    [
      'one that sudo drops',
      () => withB(onStart('export LD_LIBRARY_PATH=$APP/lib', `sudo -u admin ${RUN}`)),
      /sudo drops/,
    ],
    [
      "a script of ADM's, which cannot know the folder",
      () => withB(onStart('. /etc/script/lib/command.sh', RUN)),
      /does not look/,
    ],
    [
      'a file of variables that has others',
      () => withB(onStart('export $(grep = "$APP/vars")', RUN), files({ vars: 'PORT=1\n' })),
      /does not look/,
    ],
    ['another variable that sudo is given', () => withB(onStart(`sudo LANG=C ${RUN}`)), /does not look/],
    ['an ldconfig that is told of no folder', () => withB(postInstall('ldconfig')), /does not look/],
    [
      'a link that is registered for another',
      () => withB(register({ 'symbolic-link': { '/lib': ['liba*'] } })),
      /does not look/,
    ],
    [
      'a link that a hook makes for another',
      () => withB(postInstall('ln -sf "$APKG_PKG_DIR/lib/libb.so.1" /usr/local/lib/libc9.so')),
      /does not look/,
    ],
    [
      "the builder's own folder",
      () => withB(files({ 'bin/notesd': needsB(runpath('/home/me/notes/lib')) })),
      /does not look/,
    ],
    [
      'a RUNPATH, which serves no library',
      () => withB(files({ 'bin/notesd': needsA(runpath('$ORIGIN/../lib')), 'lib/liba.so.1': liba() })),
      /Link lib\/liba\.so\.1 with -Wl,-rpath,'\$ORIGIN'/,
    ],
    [
      'a library without the link of its name',
      () => app({ 'bin/notesd': needsB(runpath('$ORIGIN')), 'bin/libb.so.1.2': libb() }),
      /soft link bin\/libb\.so\.1, which leads to libb\.so\.1\.2/,
    ],
    ['a program that no hook runs', () => withB(files({ 'CONTROL/start-stop.sh': null })), /does not look/],
    ['a new C++ library', () => app({ 'bin/notesd': cxx() }), /^warning.*GLIBCXX_3\.4\.\d\d.*3\.4\.25/],
    [
      'one that is newer than the settings say',
      () => app({ 'bin/notesd': cxx() }, known('libstdc++.so.6', 'GLIBCXX_3.4.25')),
      /GLIBCXX/,
    ],
    ['one that a plug-in needs', () => app({ 'lib/a.so': cxx('-shared', '-fPIC') }), /^warning lib\/a\.so.*GLIBCXX/],
    [
      'one that ships where nothing looks',
      () => app({ 'bin/notesd': cxx(), 'lib/libstdc++.so.6': libstdcxx() }),
      /does not look for lib\/libstdc/,
    ],
    [
      'one that ships and is too old',
      () => app({ 'bin/notesd': cxx(runpath('$ORIGIN')), 'bin/libstdc++.so.6': oldLibstdcxx() }),
      /ends at 3\.4\.19/,
    ],
    ['a program that is cut short', () => app({ 'bin/notesd': needsB().subarray(0, 2000) }), /cannot be read/],
  ])('finds %s', async (_, example, says) => {
    expect(await found(example())).toEqual([expect.stringMatching(says)]);
  });

  test.each<[string, () => Example]>([
    ["glibc's own libraries", () => app({ 'bin/notesd': program('-lm', '-lresolv') })],
    ['what the settings name', () => app({ 'bin/notesd': needsB() }, known('libb.so.1'))],
    ['a spare copy of one that they name', () => withB(known('libb.so.*'))],
    ['an exported variable', () => withB(onStart('export LD_LIBRARY_PATH="$APP/lib:$LD_LIBRARY_PATH"', RUN))],
    ['one for the command alone', () => withB(onStart(`LD_LIBRARY_PATH=$APP/lib nohup ${RUN}`))],
    [
      'one that passes through su',
      () => withB(onStart('export LD_LIBRARY_PATH=$APP/lib', 'su admin -c "$APP/bin/notesd" &')),
    ],
    ['one after sudo', () => withB(onStart(`sudo -u admin env LD_LIBRARY_PATH=$APP/lib ${RUN}`))],
    ['one with a relative folder', () => withB(onStart('cd "$APP"', 'export LD_LIBRARY_PATH=lib', RUN))],
    ['one with an unknown part', () => withB(onStart('export LD_LIBRARY_PATH="$APP/$(cat /tmp/a)"', RUN))],
    ['one that is set in a branch', () => withB(onStart('[ -f /tmp/a ] && export LD_LIBRARY_PATH=$APP/lib', RUN))],
    [
      'one that another hook sets for its own call',
      () => withB(onStart(':'), postInstall('export LD_LIBRARY_PATH=$APKG_PKG_DIR/lib', '"$APKG_PKG_DIR/bin/notesd"')),
    ],
    [
      'a launcher',
      () =>
        withB(
          onStart('"$APP/bin/run" &'),
          files({ 'bin/run': sh('D=$(dirname "$0")', 'export LD_LIBRARY_PATH=$D/../lib', 'exec "$D/notesd"') }),
        ),
    ],
    [
      'a launcher in another language',
      () => withB(onStart(':'), files({ 'run.py': 'os.environ["LD_LIBRARY_PATH"] = lib\n' })),
    ],
    ['a registered link', () => withB(register({ 'symbolic-link': { '/lib': ['libb.so.1'] } }))],
    ['a registered pattern', () => withB(register({ 'symbolic-link': { lib: ['*'] } }))],
    [
      'links that a hook makes',
      () => withB(postInstall('for f in "$APKG_PKG_DIR"/lib/*; do ln -sf "$f" /usr/local/lib/; done')),
    ],
    ...['export $(grep = "$APP/vars");', 'env $(grep = "$APP/vars")'].map((start): [string, () => Example] => [
      start,
      () => withB(onStart(`${start} ${RUN}`), files({ vars: `LD_LIBRARY_PATH=${HOME}/lib\n` })),
    ]),
    ['a variable that sudo is given', () => withB(onStart(`sudo -u admin LD_LIBRARY_PATH=$APP/lib ${RUN}`))],
    ['a program under chroot', () => withB(onStart('chroot "$APP" /bin/notesd &'))],
    ['a folder added to ld.so.conf', () => withB(onStart('echo "$APP/lib" >> /etc/ld.so.conf', 'ldconfig', RUN))],
    [
      'a folder that a hook unpacks',
      () =>
        app(
          { 'bin/notesd': needsB(runpath('$ORIGIN/../lib')) },
          postInstall('tar -xf /tmp/libs.tar -C "$APKG_PKG_DIR"'),
        ),
    ],
    [
      'a program that a hook moves',
      () =>
        app(
          { 'all/x/notesd': needsB(runpath('$ORIGIN/../lib')), 'bin/notesd': null, 'lib/libb.so.1': libb() },
          postInstall('cp "$APKG_PKG_DIR/all/x/notesd" "$APKG_PKG_DIR/bin/"'),
        ),
    ],
    ["another app's folder", () => app({ 'bin/notesd': needsB(runpath('/usr/local/AppCentral/libs/lib')) })],
    ["Entware's folder", () => app({ 'bin/notesd': needsB(runpath('/opt/lib')) }, general({ depends: ['entware'] }))],
    ['the home by its path', () => withB(files({ 'bin/notesd': needsB(runpath(`${HOME}/lib`)) }))],
    [
      'its own loader',
      () => withB(files({ 'bin/notesd': needsB(`-Wl,--dynamic-linker=${HOME}/lib/ld.so`), 'lib/ld.so': libb() })),
    ],
    ['a spare build for musl', () => app({ 'bin/notesd': program(), 'bin/notesd-musl': musl() })],
    ['a plug-in that may never be loaded', () => app({ 'bin/notesd': program(), 'lib/a.so': liba() })],
    ['a vendored program', () => app({ 'node_modules/a/a': needsB() })],
    [
      'a program for a container',
      () => app({ 'tools/a': needsB() }, onStart('docker run -d -v "$APP/tools:/t" notes')),
    ],
    ['a static C++ library', () => app({ 'bin/notesd': cxx('-static-libstdc++') })],
    ['its own C++ library', () => app({ 'bin/notesd': cxx(runpath('$ORIGIN')), 'bin/libstdc++.so.6': libstdcxx() })],
    ['a version that the settings name', () => app({ 'bin/notesd': cxx() }, known('GLIBCXX_3.4.40'))],
  ])('accepts %s', async (_, example) => {
    expect(await found(example())).toEqual([]);
  });

  test('is content with its own advice', async () => {
    const two = files({ 'bin/notesd': needsA(), 'share/liba.so.1': liba() });
    const [finding] = await found(withB(two));
    expect(await found(withB(two, onStart(finding.split('\n')[1], RUN)))).toEqual([]);
  });

  test('is content with the flags that it gives for the linker', async () => {
    const linked = (...flags: string[]) => withB(files({ 'bin/notesd': needsA(...flags), 'lib/liba.so.1': liba() }));
    const [finding] = await found(linked());
    expect(await found(linked(/-Wl,\S+'/.exec(finding)![0].replaceAll("'", '')))).toEqual([]);
  });

  test('lets an ignored program hide no other', async () => {
    const ignore = [{ rule: 'payload/library', files: ['bin/notesd'] }];
    const example = app({ 'bin/notesd': needsB(), 'bin/a': needsB(), 'asustor-apk.json': JSON.stringify({ ignore }) });
    expect(await found(example)).toEqual([expect.stringMatching(/^warning bin\/a:/)]);
  });

  test('says the same of the built .apk', async () => {
    const content = {
      'bin/notesd': needsA(runpath('$ORIGIN/../lib')),
      'lib/liba.so.1': liba(),
      'bin/c': cxx(rpath('$ORIGIN')),
      'bin/libstdc++.so.6': oldLibstdcxx(),
    };
    const folder = writePackage(scratch(), app(content));
    const [source, built] = (await checkPaths([folder, await packFolder(folder)])).map(({ findings }) =>
      findings.filter(({ rule }) => rule === 'payload/library').map(({ problem }) => problem),
    );
    expect(source).toHaveLength(2);
    expect(built).toEqual(source);
  });

  test('reads a library as readelf does', () => {
    const bytes = liba(runpath('$ORIGIN/a:/b'));
    expect(readElf((offset, length) => bytes.subarray(offset, offset + length))).toMatchObject({
      soname: 'liba.so.1',
      needed: ['libb.so.1', 'libc.so.6'],
      runpath: '$ORIGIN/a:/b',
      rpath: undefined,
      isComplete: true,
    });
  });

  test('takes each library from where the real loader does', { timeout: 180_000 }, () => {
    const FOLDERS = ['bin', 'lib', 'lib/more', 'other'];
    const search = fc.constantFrom(
      [],
      [runpath('$ORIGIN/../lib')],
      [rpath('${ORIGIN}/../lib:$ORIGIN/more')],
      [runpath('$ORIGIN:other')],
      [rpath('$ORIGIN/../linked')],
    );
    const layout = fc.record({
      ofProgram: search,
      ofLibrary: search,
      needsBoth: fc.boolean(),
      a: fc.subarray(FOLDERS),
      b: fc.subarray(FOLDERS),
      variable: fc.shuffledSubarray(['lib', 'other', 'linked'], { maxLength: 2 }),
    });
    const property = fc.property(layout, ({ ofProgram, ofLibrary, needsBoth, a, b, variable }) => {
      const example = app(
        {
          'bin/notesd': needsA(...ofProgram, ...(needsBoth ? ['-l:libb.so.1'] : [])),
          linked: { link: 'lib/more' },
          ...Object.fromEntries(a.map((folder) => [`${folder}/liba.so.1`, liba(...ofLibrary)])),
          ...Object.fromEntries(
            b.flatMap((folder) => [
              [`${folder}/libb.so.1.0`, libb()],
              [`${folder}/libb.so.1`, { link: 'libb.so.1.0' }],
            ]),
          ),
        },
        onStart('cd "$APP"', `export LD_LIBRARY_PATH=${variable.map((folder) => `$APP/${folder}`).join(':')}`, RUN),
      );
      const home = writePackage(scratch(), example);
      const env = {
        LD_TRACE_LOADED_OBJECTS: '1',
        LD_LIBRARY_PATH: variable.map((folder) => join(home, folder)).join(':'),
      };
      const listed = spawnSync(join(home, 'bin/notesd'), { cwd: home, env, encoding: 'utf8' }).stdout;
      const real = (name: string) => {
        // The list goes on after a failure, which ends a real start.
        const path = listed.includes(`${name} => not found`)
          ? undefined
          : new RegExp(`(\\S*${name}) \\(`).exec(listed)?.[1];
        return path && relative(home, realpathSync.native(path.startsWith('/') ? path : `${home}/${path}`));
      };
      const needs = libraryNeedsOf(examplePackage(example));
      const ours = (name: string) =>
        needs.find((need) => need.name === name && !need.misplaced)?.found?.library?.file.path;
      expect(listed).toContain('liba.so.1');
      expect(ours('liba.so.1')).toBe(real('liba.so.1'));
      if (real('liba.so.1')) expect(ours('libb.so.1')).toBe(real('libb.so.1'));
      const { status } = spawnSync(join(home, 'bin/notesd'), {
        cwd: home,
        env: { LD_LIBRARY_PATH: env.LD_LIBRARY_PATH },
      });
      expect(status === 0).toBe(ours('liba.so.1') !== undefined && ours('libb.so.1') !== undefined);
    });
    fc.assert(property, { seed: 21, numRuns: 60 });
  });
});
