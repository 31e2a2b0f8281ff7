// Checks packages and packs those that pass.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { BuiltApk, WriteOptions } from '../apk/write/write-apk';
import type { FailLevel } from '../lint/finding';
import type { Package } from '../package/package';
import { attempt } from '../support/errors';
import { Drafts } from './drafts';
import { planApks, type PlannedApk } from './plan';
import type { PackageResult } from './result';

export interface PackOptions extends WriteOptions {
  readonly outDir: string;
  readonly failOn: FailLevel;
  /**
   * Runs the planning, and the writing of each package. Where it swallows an error the other packages go on,
   * and the files before the error stay. Without it, the first error is thrown.
   */
  readonly survive?: <T>(work: () => T | Promise<T>) => Promise<T | undefined>;
}

/** Gives the results that decide what is kept. It tells `onStaged` of each package's builds before their rules run. */
export type Check = (onStaged: (builds: readonly Package[]) => void) => Promise<readonly PackageResult[]>;

const orThrow = async <T>(work: () => T | Promise<T>): Promise<T> => work();

async function keepPassed(
  results: readonly PackageResult[],
  drafts: Drafts,
  { outDir, failOn, signal, survive = orThrow }: PackOptions,
): Promise<PackageResult[]> {
  const planned = (await survive(() => planApks(results, failOn))) ?? [];
  drafts.narrowTo(planned.map(({ build }) => build));
  const keep = ({ build, fileName }: PlannedApk): Promise<BuiltApk> => {
    attempt(`make the output folder ${outDir}`, () => mkdirSync(join(outDir), { recursive: true }));
    return drafts.keep(build, fileName);
  };
  const packed: PackageResult[] = [];
  for (const result of results) {
    signal?.throwIfAborted();
    const apks: BuiltApk[] = [];
    await survive(async () => {
      for (const one of planned) if (one.result === result) apks.push(await keep(one));
    });
    packed.push({ ...result, apks });
  }
  return packed;
}

/** Compresses while `check` runs. Returns its results with `apks` set, which is empty where nothing was packed. */
export async function checkAndPack(check: Check, options: PackOptions): Promise<PackageResult[]> {
  const drafts = new Drafts(options.outDir, options);
  try {
    const results = await check((builds) => builds.forEach((build) => drafts.start(build)));
    return await keepPassed(results, drafts, options);
  } finally {
    await drafts.discardRest();
  }
}
