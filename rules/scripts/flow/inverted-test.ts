import { canonicalPath } from '../../../src/adm/spelling';
import { pathText } from '../../../src/analysis/home';
import { hasTrait } from '../../../src/analysis/shell/commands/table';
import type { Effect, Guard } from '../../../src/analysis/shell/effects';
import { shellOf } from '../../../src/analysis/shell/life-cycle';
import { isKnown, knownPath } from '../../../src/analysis/shell/values/value';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { distinctByPlace } from '../../../src/package/place';
import { isWithin } from '../../../src/support/paths';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

/** How far into a branch its purpose is looked for. */
const MOST_EFFECTS = 40;

/** What an effect does that makes sense only if the test had shown the opposite. */
function contradiction({ path, operator, exists }: Guard, effect: Effect): string | undefined {
  if (exists) {
    const isFolder =
      effect.type === 'create' && effect.kind === 'folder' && effect.from === undefined && operator !== '-f';
    const isLink = effect.type === 'link' && !effect.isForced && operator !== '-d';
    return (isFolder || isLink) && effect.path === path ? 'makes it' : undefined;
  }
  // Where the test is for a file, a folder may be there instead, and the other way round.
  if (effect.type === 'remove')
    return effect.path === path && operator !== (effect.recursive ? '-f' : '-d') ? 'removes it' : undefined;
  const isUse =
    effect.type === 'attributes' || (effect.type === 'use' && effect.how !== 'probe' && effect.how !== 'mention');
  return isUse && !effect.isTolerated && isWithin(effect.path, path) ? 'uses it' : undefined;
}

/** Whether an effect may change what the test has shown. */
function mayChange({ path, exists }: Guard, effect: Effect): boolean {
  if (effect.type === 'unseen' || (effect.type === 'command' && hasTrait(effect.name, 'waits', 'side-effects')))
    return true;
  if (effect.type === 'command' || !('path' in effect)) return false;
  const [own, other] = [canonicalPath(path), canonicalPath(knownPath(effect.path))];
  if (!isWithin(own, other) && !isWithin(other, own)) return false;
  if (effect.type === 'use') return effect.how === 'mention';
  return exists
    ? effect.type === 'remove'
    : effect.type === 'create' || effect.type === 'link' || effect.type === 'edit';
}

function firstContradiction(guard: Guard, effects: readonly Effect[]): string | undefined {
  const following = effects.slice(guard.since, guard.since + MOST_EFFECTS);
  const change = following.findIndex((effect) => mayChange(guard, effect));
  const untouched = change < 0 ? following : following.slice(0, change);
  const what = untouched.map((effect) => effect.guard === guard && contradiction(guard, effect)).find(Boolean);
  // Clearing the way, as for a link that leads nowhere, is sound.
  return what === false || (what === 'removes it' && change >= 0) ? undefined : what;
}

const making = (test: string): Example => postInstall(`if [ ${test} /tmp/notes ]; then mkdir /tmp/notes; fi`);

export const invertedTest: Rule = {
  id: 'scripts/inverted-test',
  severity: 'warning',
  summary: 'A test of whether a path exists is inverted.',
  why: 'The script makes a folder only where it is there already, or reads, runs or removes a file only where it is not.',
  authority: PUBLIC_PACKAGES,
  examples: { wrong: making('-d'), right: making('! -d') },
  *check(pkg): Iterable<Fault> {
    const { effects } = shellOf(pkg);
    const guards = new Set(effects.flatMap(({ guard }) => (guard && isKnown(guard.path) ? guard : [])));
    const faults = [...guards].flatMap((guard) => {
      const what = firstContradiction(guard, effects);
      if (what === undefined) return [];
      return {
        at: guard.arg.at,
        problem: `After this test the script ${what.replace(/it$/, () => pathText(pkg, guard.path))} only when it is ${guard.exists ? 'there already' : 'not there'}.`,
        advice: 'Invert the test: add or remove its "!".',
      };
    });
    yield* distinctByPlace(faults);
  },
};
