// An earlier JSON report, whose warnings and notices are then counted and not shown.
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Finding } from '../lint/finding';
import { attempt, UserError } from '../support/errors';
import { field } from '../support/field';
import { LimitError } from '../support/limits';
import { decode } from '../support/text';
import { byteSize } from '../support/wording';
import type { PackageResult } from './result';

interface KnownPackage {
  readonly path: string;
  /** One for each line of each finding, so that a second copy of a known line is new. */
  readonly keys: readonly string[];
}

export interface Baseline {
  readonly packages: readonly KnownPackage[];
  /** The paths of all the packages in this run, where they are known. */
  readonly checked: readonly string[];
}

const MOST_BYTES = 64 * 2 ** 20;
const HOW_TO_MAKE = 'Make it with "asustor-apk lint --format json".';

const listOf = (value: unknown): unknown[] | undefined => (Array.isArray(value) ? value : undefined);

/** It has no line number and no message, since lines move and wording changes. */
function keyOf(finding: unknown, line?: unknown): string {
  const text = field(line, 'text');
  return JSON.stringify([
    field(finding, 'rule'),
    field(finding, 'file'),
    typeof text === 'string' ? text.trim() : null,
  ]);
}

function keysOf(finding: unknown): string[] {
  const lines = [listOf(field(finding, 'excerpt'))?.at(-1), ...(listOf(field(finding, 'alsoOn')) ?? [])];
  return lines.map((line) => keyOf(finding, line));
}

function jsonIn(file: string): unknown {
  const { text } = attempt(`read the baseline ${file}`, () => {
    const stats = statSync(file);
    if (!stats.isFile()) throw new UserError(`The baseline ${file} is not a plain file. ${HOW_TO_MAKE}`);
    if (stats.size > MOST_BYTES)
      throw new LimitError(`The baseline ${file} is past the limit of ${byteSize(MOST_BYTES)}.`);
    return decode(readFileSync(file));
  });
  try {
    return JSON.parse(text);
  } catch {
    throw new UserError(`The baseline ${file} is ${text.trim() === '' ? 'empty' : 'not JSON'}. ${HOW_TO_MAKE}`);
  }
}

export function readBaseline(file: string, checked: readonly string[] = []): Baseline {
  const refuse = (): never => {
    throw new UserError(`The baseline ${file} is not a report: it lists no packages with findings. ${HOW_TO_MAKE}`);
  };
  const packages = (listOf(field(jsonIn(file), 'packages')) ?? refuse()).map((one) => {
    const path = field(one, 'path');
    return {
      path: typeof path === 'string' ? path : refuse(),
      keys: (listOf(field(one, 'findings')) ?? refuse()).flatMap(keysOf),
    };
  });
  return { packages, checked };
}

function sharedTail(a: string, b: string): number {
  const [left, right] = [a.split('/').reverse(), b.split('/').reverse()];
  const differs = left.findIndex((name, index) => name !== right[index]);
  return differs < 0 ? left.length : differs;
}

/** The package at the same path or, in a report that was made from another folder, the one whose path ends most alike. */
function counterpartOf(path: string, { packages, checked }: Baseline): KnownPackage | undefined {
  const same = packages.find((known) => resolve(known.path) === resolve(path));
  if (same) return same;
  if (packages.length === 1 && checked.length === 1) return packages[0];
  const taken = new Set(checked.map((one) => resolve(one)));
  const likeness = (known: KnownPackage): number => sharedTail(known.path, resolve(path).replaceAll('\\', '/'));
  return packages
    .filter((known) => !taken.has(resolve(known.path)) && likeness(known) > 0)
    .sort((a, b) => likeness(b) - likeness(a))[0];
}

/** A later release may conceal more of a line than the one that wrote the baseline. */
const isConcealedAs = (known: string, key: string): boolean =>
  known.length === key.length &&
  known.split('').every((character, index) => [character, '*'].includes(key[index] ?? ''));

/** Moves the warnings and notices that the baseline holds from `findings` to `known`. */
export function withBaseline(result: PackageResult, baseline: Baseline): PackageResult {
  const unmatched = new Map<string, number>();
  for (const key of counterpartOf(result.path, baseline)?.keys ?? []) unmatched.set(key, (unmatched.get(key) ?? 0) + 1);
  const findings: Finding[] = [];
  const known: Finding[] = [];
  const match = (finding: Finding, own: string): boolean => {
    const isExact = unmatched.has(own) || !own.includes('****');
    const same = isExact ? own : ([...unmatched.keys()].find((one) => isConcealedAs(one, own)) ?? own);
    // A later release may mark a line where the one that wrote the baseline marked the whole file.
    const key = unmatched.has(same) || !finding.journeys ? same : keyOf(finding);
    const left = finding.severity === 'error' ? 0 : (unmatched.get(key) ?? 0);
    if (left > 0) unmatched.set(key, left - 1);
    return left > 0;
  };
  for (const finding of result.findings)
    (keysOf(finding).every((key) => match(finding, key)) ? known : findings).push(finding);
  return { ...result, findings, known };
}
