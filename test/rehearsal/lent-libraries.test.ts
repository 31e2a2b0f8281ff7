import { describe, expect, test } from 'vitest';
import { RULE_IDS } from '../../rules/ids';
import { onStart, postInstall } from '../../rules/data/sample-scripts';
import { examplePackage } from '../../src/lint/example';
import { hostProcessor } from '../../src/rehearsal/nas/variables';
import { markdownReport } from '../../src/report/markdown';
import { textReport } from '../../src/report/text';
import { checkPackage } from '../../src/run/check';
import { rehearseResults } from '../../src/run/rehearse';
import { compiler } from '../helpers/compiler';
import { both, files } from '../helpers/rule-tester';
import { lacks } from '../helpers/tools';
import { lacksSandbox } from './support';

describe.skipIf(lacks('gcc', 'g++') || (await lacksSandbox()))('a rehearsal', { timeout: 180_000 }, () => {
  const { build, program, library } = compiler();

  test('names the libraries that it lent to the programs which ran, and no other', async () => {
    const [own, absent] = [library('libown.so.1', '-l:libz.so.1'), library('libabsent.so.1')];
    const daemon = '#include <unistd.h>\nint main(void) { return pause(); }';
    const example = both(
      { config: { general: { architecture: hostProcessor() }, 'adm-desktop': null, register: { port: null } } },
      postInstall('"$APKG_PKG_DIR/bin/setup"', '"$APKG_PKG_DIR/bin/optional" || true'),
      onStart('start-stop-daemon -S -b -x "$APP/bin/notesd" || true'),
      files({
        'bin/notesd': build('daemon', daemon, ['-l:libown.so.1', '-lm', '-Wl,-rpath,$ORIGIN']),
        'bin/libown.so.1': own,
        'bin/setup': program('-l:libgcc_s.so.1'),
        'bin/optional': absent && program('-l:libabsent.so.1'),
        'bin/unused': program('-l:libstdc++.so.6'),
      }),
    );
    const linted = await checkPackage('.', examplePackage(example, RULE_IDS));
    const results = await rehearseResults([linted], { timeoutSeconds: 20 });
    expect(results[0].rehearsal?.lentLibraries).toEqual(['libgcc_s.so.1', 'libz.so.1']);
    expect(textReport(results)).toContain('  This machine lent the programs libgcc_s.so.1 and libz.so.1.');
    expect(markdownReport(results)).toMatch(/^This machine lent the programs .*libz/m);
  });
});
