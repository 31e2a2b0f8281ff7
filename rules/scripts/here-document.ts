import { shellOf } from '../../src/analysis/shell/life-cycle';
import { severityIn } from '../../src/analysis/shell/queries';
import { spanIn } from '../../src/analysis/shell/script';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { clip } from '../../src/support/wording';
import { BUSYBOX } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const endedBy = (end: string): Example => postInstall('cat > /tmp/notes.txt <<END', 'Welcome', end, 'echo Installed');

export const hereDocument: Rule = {
  id: 'scripts/here-document',
  severity: 'error',
  summary: 'A here-document has no end.',
  why: 'The closing word must stand alone on its line, with no space before or after it. Otherwise the rest of the script becomes text and never runs. Where no command is lost by that, it is a warning.',
  authority: BUSYBOX,
  installerErrors: [-154],
  examples: { wrong: endedBy('  END'), right: endedBy('END') },
  *check(pkg): Iterable<Fault> {
    for (const [script, use] of shellOf(pkg).scripts) {
      const open = script.nodes.find((node) => node.type === 'HereDoc' && node.delimiter && !node.closing);
      if (open?.type !== 'HereDoc' || !open.delimiter || script.errors.some(({ pos }) => pos <= open.pos)) continue;
      const word = open.delimiter.value;
      const lines = open.body.text.split('\n').map((line) => line.trim());
      const nearMiss = lines.indexOf(word);
      const losesCommands = nearMiss >= 0 && lines.slice(nearMiss + 1).some((line) => !/^(#.*|exit( 0)?)?$/.test(line));
      yield {
        at: spanIn(script.path, open),
        severity: losesCommands || script.errors.length > 0 ? severityIn(use) : 'warning',
        problem: `No line ends this here-document, so the shell takes the rest of the script for its text and runs none of it.`,
        advice:
          nearMiss >= 0
            ? `Remove the white space around the closing ${clip(word)}.`
            : `End it with a line that holds ${clip(word)} alone.`,
      };
    }
  },
};
