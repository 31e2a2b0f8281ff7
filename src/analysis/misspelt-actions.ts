import { ACTIONS } from '../adm/life-cycle';
import { fact } from '../package/package';
import { comparisonsIn } from './shell/comparisons';
import type { Arg } from './shell/effects';
import { effectsOf, hookScript, shellOf } from './shell/life-cycle';
import { spanIn } from './shell/script';
import { isTypoOf } from '../support/typos';

/** Words in their own right, a letter away from an action. */
const OTHER_WORDS = /^(stats?|states?|statu|starts|smart|step|stops|top|shop|preload|reloads?|restat)$/;

interface Typo extends Arg {
  readonly meant: string;
}

/** The words that start-stop.sh waits for, or is called with, in place of an action. */
export const misspeltActions = fact((pkg): Typo[] => {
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
  const typos = (words: readonly Arg[], isMeant: (action: string) => boolean): Typo[] =>
    words.flatMap((word) => {
      const isOdd = /^[a-z_-]+$/.test(word.value) && !ACTIONS.includes(word.value) && !OTHER_WORDS.test(word.value);
      const meant = isOdd ? ACTIONS.find((action) => isTypoOf(word.value, action) && isMeant(action)) : undefined;
      return meant === undefined ? [] : { ...word, meant };
    });
  const unhandled = passed.filter(({ value }) => !handled.has(value));
  return [...typos(awaited, (action) => !handled.has(action)), ...typos(unhandled, (action) => handled.has(action))];
});
