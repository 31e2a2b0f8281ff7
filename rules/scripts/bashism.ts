import { allowsAdmBefore, firmwareOf } from '../../src/analysis/config/values';
import { constructUses, type ConstructUse } from '../../src/analysis/shell/constructs';
import type { Fault, Rule } from '../../src/lint/rule';
import { distinctBy } from '../../src/support/collections';
import type { Severity } from '../../src/support/severity';
import { BUSYBOX } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

function severityFor({ construct, isRead, isRun, isTolerated }: ConstructUse): Severity {
  if (construct.trouble !== 'unreadable' && construct.trouble !== 'new' && !isRun) return 'notice';
  const isHarmless = construct.trouble === 'fails' && isTolerated;
  return construct.trouble === 'new' || !isRead || isHarmless ? 'warning' : 'error';
}

function consequenceOf({ construct: { trouble }, isRun }: ConstructUse): string {
  if (trouble === 'unreadable') return 'the script stops here with a syntax error';
  if (trouble === 'new') return 'this may fail there';
  return isRun ? 'this command fails' : 'this command would fail if a hook reached it';
}

export const bashism: Rule = {
  id: 'scripts/bashism',
  severity: 'error',
  summary: "A script uses something of bash's that ADM's BusyBox cannot run.",
  why: 'Hooks run in BusyBox ash. What fails only on an ADM before 4 is a warning, and only where firmware allows one. A command that no hook reaches is a notice, and one behind a test for bash is accepted. docs/busybox.md lists the constructs.',
  authority: BUSYBOX,
  installerErrors: [-154],
  examples: {
    wrong: postInstall('tr -d v <<< "$APKG_PKG_VER"'),
    right: postInstall('echo "$APKG_PKG_VER" | tr -d v'),
  },
  *check(pkg): Iterable<Fault> {
    const uses = constructUses(pkg).filter(
      ({ construct: { trouble } }) => trouble !== 'wrong' && (trouble !== 'new' || allowsAdmBefore(pkg, '4')),
    );
    // The uses of an array are one fault with its making.
    const filesWithArrays = new Set(uses.filter(({ construct }) => construct.makesArrays).map(({ at }) => at.file));
    // Code that no hook reaches is told once for each file.
    for (const use of distinctBy(uses, (one) => (severityFor(one) === 'notice' ? one.at.file : one))) {
      const { name, trouble, advice } = use.construct;
      if (name === 'an element of an array' && filesWithArrays.has(use.at.file)) continue;
      const isNew = trouble === 'new';
      const shell = isNew
        ? `The BusyBox of ADM before 4, which firmware ${firmwareOf(pkg) ?? ''} allows,`
        : "ADM's shell, BusyBox ash,";
      yield {
        at: use.at,
        severity: severityFor(use),
        problem: `${shell} does not know ${name}, so ${consequenceOf(use)}.`,
        advice: isNew ? `${advice} Or set firmware to "4.0".` : advice,
      };
    }
  },
};
