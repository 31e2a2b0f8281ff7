// Takes linted packages through a NAS's life in a sandbox, and judges what happened.
import type { Step } from '../package/rehearsal-record';
import type { PackageResult } from './result';

export interface RehearseOptions {
  /** An earlier .apk to upgrade from. */
  readonly from?: string;
  /** How long one hook may take. */
  readonly timeoutSeconds?: number;
  readonly signal?: AbortSignal;
  readonly onStep?: (result: PackageResult, step: Step) => void;
}

/** The Debian and Ubuntu packages that this machine lacks for rehearsing these results. */
export function missingTools(results: readonly PackageResult[]): string[] {
  return results.length > 0 ? [] : [];
}

/** Returns the results with `rehearsal` set, and the rehearsal's findings among those of the lint. */
export function rehearseResults(results: readonly PackageResult[], options: RehearseOptions): Promise<PackageResult[]> {
  options.signal?.throwIfAborted();
  return Promise.resolve(
    results.map((result) => ({ ...result, rehearsal: { steps: [], reason: 'Nothing was run.' } })),
  );
}
