import { groupBy } from '../../../support/collections';
import type { Command } from '../effects';
import { atWorst, isKnown, MAYBE_EMPTY, UNKNOWN, UNSET } from './value';

export interface Variable {
  readonly value: string;
  /** One of the values that an unknown one may have, good enough to tell which program a variable names. */
  readonly guess?: string;
  /** The commands whose output it holds. */
  readonly printedBy?: readonly Command[];
  /** It is ADM's value, which no script has assigned. */
  readonly isInherited?: boolean;
}

/** Variables in layers: a branch gets a layer of its own, so that forking and joining cost only what it changed. */
export class Scope {
  private readonly changes = new Map<string, Variable>();

  constructor(private readonly parent?: Scope) {}

  get(name: string): Variable | undefined {
    return this.changes.get(name) ?? this.parent?.get(name);
  }

  value(name: string): string {
    return this.get(name)?.value ?? UNSET;
  }

  set(name: string, variable: Variable | string): void {
    this.changes.set(name, typeof variable === 'string' ? { value: variable } : variable);
  }

  /** Takes in branches of which exactly one ran. A variable on which they differ becomes unknown. */
  join(branches: readonly Scope[]): void {
    const changes = branches.flatMap((branch) => [...branch.changes]);
    for (const [name, assigned] of groupBy(changes, ([one]) => one)) {
      const variables = assigned.map(([, variable]) => variable);
      if (variables.length < branches.length) variables.push(this.get(name) ?? { value: UNSET });
      this.set(name, either(variables));
    }
  }
}

function either(variables: readonly Variable[]): Variable {
  const [first = { value: UNSET }] = variables;
  if (variables.every(({ value }) => value === first.value)) return first;
  const guess = variables.map((one) => one.guess ?? one.value).find((value) => value !== '' && isKnown(value));
  return { value: variables.every(({ value }) => atWorst(value) === '') ? MAYBE_EMPTY : UNKNOWN, guess };
}
