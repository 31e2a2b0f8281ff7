import type { Assignment } from 'unbash';
import { STATUSES } from '../../../src/adm/life-cycle';
import { comparisonsIn, variableOf } from '../../../src/analysis/shell/comparisons';
import { soundScripts } from '../../../src/analysis/shell/queries';
import { spanIn, type Script } from '../../../src/analysis/shell/script';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { groupBy } from '../../../src/support/collections';
import { nameOf } from '../../../src/support/paths';
import { list, nearest, quote } from '../../../src/support/wording';
import { guide } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

const OTHER_NAMES = new Map(
  Object.entries({ update: 'upgrade', remove: 'uninstall', delete: 'uninstall', new: 'install' }),
);
/** The statuses that a hook can see, where that is not all of them. */
const SEEN_BY: readonly (readonly [RegExp, readonly string[]])[] = [
  [/(pre|post)-install\.sh$/, ['install', 'upgrade', 'switch']],
  [/(pre|post)-uninstall\.sh$/, ['uninstall', 'upgrade', 'switch']],
];

function* faultsIn({ nodes, path }: Script): Iterable<Fault> {
  const assignments = nodes.filter((node) => node.type === 'Assignment');
  const byName = groupBy(assignments, ({ name }) => name);
  if (byName.has('APKG_PKG_STATUS')) return;
  const isCopy = ({ value }: Assignment): boolean => value.type === 'Word' && variableOf(value) === 'APKG_PKG_STATUS';
  const isStatus = (name = ''): boolean => name === 'APKG_PKG_STATUS' || byName.get(name)?.every(isCopy) === true;
  const seen = SEEN_BY.find(([hooks]) => hooks.test(path))?.[1] ?? STATUSES;
  for (const { subject, words, isIdle } of nodes.flatMap(comparisonsIn)) {
    // One right word in a group excuses the others.
    const [word] = words;
    const isNeverSeen = words.every(({ value }) => /^[a-z-]+$/i.test(value) && !seen.includes(value));
    if (!word || !isNeverSeen || !isStatus(variableOf(subject))) continue;
    const isElsewhere = STATUSES.includes(word.value);
    if (isElsewhere && isIdle) continue;
    const lower = word.value.toLowerCase();
    const meant = isElsewhere ? undefined : (OTHER_NAMES.get(lower) ?? nearest(lower, STATUSES));
    yield {
      at: spanIn(path, word),
      problem: `APKG_PKG_STATUS is never ${quote(word.value)}${isElsewhere ? ` in ${nameOf(path)}` : ''}, so this never matches.`,
      advice: meant ? `Write "${meant}".` : `Here it is ${list(seen.map(quote), 'or')}.`,
      fix: meant === lower ? { kind: 'replace', text: word.text.replace(word.value, lower) } : undefined,
    };
  }
}

const onStatus = (status: string): Example =>
  postInstall(`if [ "$APKG_PKG_STATUS" = ${status} ]; then echo Upgraded; fi`);

export const unknownStatus: Rule = {
  id: 'scripts/unknown-status',
  severity: 'warning',
  summary: 'A script waits for a value of APKG_PKG_STATUS that never comes.',
  why: `The status is ${list(STATUSES, 'or')}. An install hook never sees "uninstall", nor an uninstall hook "install".`,
  authority: guide('4.2'),
  examples: { wrong: onStatus('update'), right: onStatus('upgrade') },
  check: (pkg) => soundScripts(pkg).flatMap(([script]) => [...faultsIn(script)]),
};
