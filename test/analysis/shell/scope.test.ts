import { describe, expect, it } from 'vitest';
import { Scope, type Variable } from '../../../src/analysis/shell/values/scope';
import { MAYBE_EMPTY, UNKNOWN, UNSET } from '../../../src/analysis/shell/values/value';

type Setting = Variable | string | undefined;

/** The variable after branches that each set it, or do not. */
function joined(before: Setting, ...inBranches: Setting[]): Variable | undefined {
  const scopeWith = (value: Setting, parent?: Scope) => {
    const scope = new Scope(parent);
    if (value !== undefined) scope.set('x', value);
    return scope;
  };
  const scope = scopeWith(before);
  scope.join(inBranches.map((value) => scopeWith(value, scope)));
  return scope.get('x');
}

describe('a scope', () => {
  it("sees its parent's variables, and does not change them", () => {
    const parent = new Scope();
    parent.set('x', 'a');
    const child = new Scope(parent);
    expect([child.value('x'), child.value('y')]).toEqual(['a', UNSET]);
    child.set('x', 'b');
    expect([parent.value('x'), child.value('x')]).toEqual(['a', 'b']);
  });

  it.each<[string, Setting[], Variable | undefined]>([
    ['that no branch sets', [undefined, undefined, undefined], undefined],
    ['that all set alike', ['old', 'a', 'a'], { value: 'a' }],
    ['that one sets to what it was', ['a', 'a', undefined], { value: 'a' }],
    ['that they set differently', [undefined, 'a', 'b'], { value: UNKNOWN, guess: 'a' }],
    ['that the branch not taken leaves as it was', ['old', 'a', undefined], { value: UNKNOWN, guess: 'a' }],
    ['that the branch not taken leaves unset', [undefined, 'a', undefined], { value: UNKNOWN, guess: 'a' }],
    ['that is empty or unset', [undefined, '', undefined], { value: MAYBE_EMPTY }],
    ['whose first values are no good guess', [undefined, '', UNKNOWN, 'c'], { value: UNKNOWN, guess: 'c' }],
    ['that was guessed before', [undefined, { value: UNKNOWN, guess: 'g' }, 'b'], { value: UNKNOWN, guess: 'g' }],
  ])('joins a variable %s', (_, [before, ...inBranches], expected) => {
    expect(joined(before, ...inBranches)).toEqual(expected);
  });
});
