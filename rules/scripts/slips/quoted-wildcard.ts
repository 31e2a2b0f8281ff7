import { hasTrait, optionsOf } from '../../../src/analysis/shell/commands/table';
import { effectsOf, usesOf } from '../../../src/analysis/shell/life-cycle';
import type { Fault, Rule } from '../../../src/lint/rule';
import { distinctByPlace } from '../../../src/package/place';
import { SHELL_GRAMMAR } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

export const quotedWildcard: Rule = {
  id: 'scripts/quoted-wildcard',
  severity: 'warning',
  summary: 'A * in the name of a file is inside quotes.',
  why: 'In quotes it is a plain character, so the command looks for one file called *. With rm -f or in a test, nothing shows that it found none.',
  authority: SHELL_GRAMMAR,
  examples: { wrong: postInstall('rm -f "/tmp/notes/*"'), right: postInstall('rm -f "/tmp/notes"/*') },
  *check(pkg): Iterable<Fault> {
    const operands = effectsOf(pkg, 'command').flatMap((one) =>
      hasTrait(one.name, 'takes-files') ? optionsOf(one).operands : [],
    );
    const tested = usesOf(pkg, 'probe').map(({ arg }) => arg);
    // The shell on another host expands what follows the colon.
    const quoted = [...operands, ...tested].filter(({ value }) => value.includes('*') && !/^[^/]*:/.test(value));
    for (const { at } of distinctByPlace(quoted)) {
      yield {
        at,
        problem: 'The * in this path is quoted, so it stands for itself and matches none of the files.',
        advice: 'Close the quotes before it, as in "$FOLDER"/*. To test for such files, use a for loop.',
      };
    }
  },
};
