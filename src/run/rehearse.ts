// Takes linted packages through a NAS's life in a sandbox, and judges what happened.
import { availableParallelism } from 'node:os';
import { RULES } from '../../rules';
import { HOOKS } from '../adm/life-cycle';
import { generalText } from '../analysis/config/document';
import { identityOf } from '../analysis/config/identity';
import { concealer } from '../analysis/secrets/concealer';
import { hookScript } from '../analysis/shell/life-cycle';
import { checklistSteps } from '../analysis/verdict/checklist';
import { readApk } from '../apk/read/read-apk';
import { lintBuilds } from '../lint/engine';
import type { Package } from '../package/package';
import { DEFAULT_TIMEOUT_SECONDS, type Step } from '../package/rehearsal-record';
import { lackedPackages } from '../rehearsal/nas/commands';
import { sizeOf, type Subject } from '../rehearsal/nas/delivery';
import { hostProcessor } from '../rehearsal/nas/variables';
import { rehearse } from '../rehearsal/rehearse';
import { missingPackages, refuseUnfitHost } from '../rehearsal/sandbox/host';
import { NO_SETTINGS } from '../settings/settings';
import { cannot, UserError } from '../support/errors';
import { byteSize } from '../support/wording';
import type { PackageResult } from './result';

export interface RehearseOptions {
  /** An earlier .apk to upgrade from. */
  readonly from?: string;
  /** How long one hook may take. */
  readonly timeoutSeconds?: number;
  readonly signal?: AbortSignal;
  readonly onStep?: (result: PackageResult, step: Step) => void;
}

/** The sandbox's disk is in memory. */
const LARGEST_PACKAGE = 2 ** 30;

/** A rehearsal mostly waits. */
const SIDE_BY_SIDE = Math.min(8, 2 * availableParallelism());

/** The build whose programs can run here, if there is one. */
function buildToRehearse({ builds }: PackageResult): Package | undefined {
  return (
    builds.find((build) => ['any', hostProcessor()].includes(generalText(build, 'architecture') ?? '')) ?? builds[0]
  );
}

function obstacleTo(build: Package): string | undefined {
  if (!identityOf(build)) return 'It has no config.json with a usable package, version and architecture.';
  if (build.archive?.escapes.length) return 'It has entries that lead out of its folder.';
  if (!HOOKS.some((hook) => hookScript(build, hook))) return 'It has no hooks.';
  return sizeOf(build) > LARGEST_PACKAGE
    ? `It is past the limit of ${byteSize(LARGEST_PACKAGE)} for a rehearsal.`
    : undefined;
}

/** The Debian and Ubuntu packages that this machine lacks for rehearsing these results. */
export function missingTools(results: readonly PackageResult[]): string[] {
  const builds = results.flatMap((result) => buildToRehearse(result) ?? []).filter((build) => !obstacleTo(build));
  return [...new Set([...missingPackages(), ...builds.flatMap(lackedPackages)])];
}

const isSameApp = (a: Package, b: Package): boolean => generalText(a, 'package') === generalText(b, 'package');

async function readEarlier(path: string, results: readonly PackageResult[]): Promise<Subject> {
  const pkg = await readApk(path, { settings: NO_SETTINGS }).catch((error: unknown) => {
    throw cannot(`read ${path}`, error);
  });
  const name = identityOf(pkg)?.package;
  const fault = pkg.archive?.failure?.problem ?? (name === undefined ? obstacleTo(pkg) : undefined);
  if (fault) throw new UserError(`Cannot upgrade from ${path}. ${fault}`);
  if (results.some(({ builds }) => builds.some((build) => isSameApp(build, pkg)))) return { pkg, path };
  throw new UserError(
    `Cannot upgrade from ${path}. It is the package ${name ?? ''}, which is not among those to rehearse.`,
  );
}

async function rehearseResult(
  result: PackageResult,
  earlier: Subject | undefined,
  options: RehearseOptions,
): Promise<PackageResult> {
  const build = buildToRehearse(result);
  const reason = build && obstacleTo(build);
  if (!build || reason) return { ...result, rehearsal: { steps: [], reason } };
  const conceal = await concealer(build);
  const shown = ({ output, reason: why, ...step }: Step): Step => ({
    ...step,
    output: output && conceal(output),
    reason: why && conceal(why),
  });
  const from = earlier && isSameApp(build, earlier.pkg) ? earlier : build.previous;
  const record = await rehearse(
    { pkg: build, path: result.path },
    {
      from,
      timeoutSeconds: options.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS,
      signal: options.signal,
      onStep: (step) => options.onStep?.(result, shown(step)),
    },
  );
  const rehearsed = { ...build, rehearsal: record, earlier: from?.pkg };
  const builds = result.builds.map((one) => (one === build ? rehearsed : one));
  const rehearsal = {
    steps: checklistSteps(rehearsed).map(shown),
    architecture: builds.length > 1 ? generalText(build, 'architecture') : undefined,
    from: from && generalText(from.pkg, 'version'),
  };
  return { ...result, ...(await lintBuilds(builds, RULES, undefined, result.read)), rehearsal };
}

/** Returns the results with `rehearsal` set, and the rehearsal's findings among those of the lint. */
export async function rehearseResults(
  results: readonly PackageResult[],
  options: RehearseOptions,
): Promise<PackageResult[]> {
  refuseUnfitHost();
  const earlier = options.from === undefined ? undefined : await readEarlier(options.from, results);
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
  const rehearsed = [...results];
  const queue = results.entries();
  const work = async (): Promise<void> => {
    for (const [index, result] of queue)
      rehearsed[index] = await rehearseResult(result, earlier, { ...options, signal });
  };
  // One failure stops the others, and is thrown once every sandbox is gone.
  await Promise.all(Array.from({ length: SIDE_BY_SIDE }, () => work().catch((error: unknown) => failure.abort(error))));
  signal.throwIfAborted();
  return rehearsed;
}
