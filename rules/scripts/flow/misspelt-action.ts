import { ACTIONS } from '../../../src/adm/life-cycle';
import { comparisonsIn } from '../../../src/analysis/shell/comparisons';
import type { Arg } from '../../../src/analysis/shell/effects';
import { effectsOf, hookScript, shellOf } from '../../../src/analysis/shell/life-cycle';
import { spanIn } from '../../../src/analysis/shell/script';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { fact } from '../../../src/package/fact';
import { distinctBy } from '../../../src/support/collections';
import { isTypoOf } from '../../../src/support/typos';
import { quote } from '../../../src/support/wording';
import { guide } from '../../data/authorities';
import { sh } from '../../data/sample-scripts';

/** Words in their own right, a letter away from an action. */
const OTHER_WORDS = /^(stats?|states?|statu|starts|smart|step|stops|top|shop|preload|reloads?|restat)$/;

interface Slip extends Arg {
  readonly meant: string;
}

/** The words that start-stop.sh waits for, or is called with, in place of an action. */
export const misspeltActions = fact((pkg): Slip[] => {
  const script = hookScript(pkg, 'start-stop.sh');
  if (!script || script.errors.length > 0) return [];
  const awaited = script.nodes
    .flatMap(comparisonsIn)
    .filter(({ subject }) => /\$\{?(1|action|cmd|command)\b/i.test(subject.text))
    .flatMap(({ subject, words }) => {
      // As in [ "x$1" = xstart ].
      const padding = subject.value.split('$', 1).join('');
      return words.map((word) => ({ value: word.value.replace(padding, ''), at: spanIn(script.path, word) }));
    });
  const handled = new Set(awaited.map(({ value }) => value));
  const passed = effectsOf(pkg, 'command')
    .filter(({ path = '' }) => shellOf(pkg).inPackage(path) === script.path)
    .flatMap(({ args }) => args.slice(0, 1));
  const slips = (words: readonly Arg[], isMeant: (action: string) => boolean): Slip[] =>
    words.flatMap((word) => {
      const isOdd = /^[a-z_-]+$/.test(word.value) && !ACTIONS.includes(word.value) && !OTHER_WORDS.test(word.value);
      const meant = isOdd ? ACTIONS.find((action) => isTypoOf(word.value, action) && isMeant(action)) : undefined;
      return meant === undefined ? [] : { ...word, meant };
    });
  return [
    ...slips(awaited, (action) => !handled.has(action)),
    ...slips(
      passed.filter(({ value }) => !handled.has(value)),
      (action) => handled.has(action),
    ),
  ];
});

const restartingOn = (word: string): Example => ({
  files: {
    'CONTROL/start-stop.sh': sh(
      'case "$1" in',
      '  start) /usr/local/AppCentral/notes/bin/notesd & ;;',
      '  stop) killall notesd ;;',
      `  ${word}) "$0" stop; "$0" start ;;`,
      'esac',
    ),
  },
});

export const misspeltAction: Rule = {
  id: 'scripts/misspelt-action',
  severity: 'warning',
  summary: 'start-stop.sh waits for a misspelt action, or is called with one.',
  why: 'The branch never runs. A word that is one slip away from a usual action is reported, unless the script handles that action too.',
  authority: guide('3.1.1'),
  examples: { wrong: restartingOn('retsart'), right: restartingOn('restart') },
  *check(pkg): Iterable<Fault> {
    for (const { value, at, meant } of distinctBy(
      misspeltActions(pkg),
      (slip) => `${slip.at.file} ${slip.at.start ?? 0}`,
    )) {
      yield {
        at,
        problem: `${quote(value)} is not the action "${meant}", so start-stop.sh does not do what is meant here.`,
        advice: `Write "${meant}".`,
      };
    }
  },
};
