// Reads one input, and refuses a value of the wrong kind.
import { getInput } from '@actions/core';
import { UserError } from '../../support/errors';
import { list, nearest, quote } from '../../support/wording';

export const given = (name: string): string | undefined => getInput(name) || undefined;

/** The lines of an input, without those that are empty or comments. */
export const linesOf = (text = ''): string[] =>
  text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !/^#(\s|$)/.test(line));

export function refusal(name: string, advice: string): UserError {
  return new UserError(`The input "${name}" cannot be ${quote(getInput(name))}. ${advice}`);
}

export function choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
  const value = given(name)?.toLowerCase();
  const chosen = choices.find((one) => one === value);
  if (chosen !== undefined || value === undefined) return chosen;
  const meant = nearest(value, choices);
  throw refusal(name, `${meant ? `Did you mean ${meant}? ` : ''}Use ${list(choices, 'or')}.`);
}

export function flag(name: string): boolean | undefined {
  const chosen = choice(name, ['true', 'false']);
  return chosen && chosen === 'true';
}
