// The step's inputs, read once. Each default in action.yml is repeated here, for a run without a runner.
import { isAbsolute } from 'node:path';
import { fitsFileName } from '../../analysis/config/identity';
import { FAIL_LEVELS, type FailLevel } from '../../lint/finding';
import type { Stamp } from '../../package/package';
import { stampsFor } from '../../run/stamps';
import { between, leadsOut } from '../../support/disk-paths';
import { UserError } from '../../support/errors';
import { quote } from '../../support/wording';
import { branchOfRun } from '../context';
import type { Log } from '../log';
import { isApk } from './downloads';
import { rehearsalInputs, type RehearsalInputs } from './rehearsal';
import { releaseInputs, VERSION_FOR_TAGS, withoutRef, type ReleaseInputs } from './release';
import { choice, flag, given, linesOf, refusal } from './values';

export interface ArtifactInputs {
  readonly name?: string;
  readonly retentionDays?: number;
  readonly overwrite: boolean;
}

export interface Inputs {
  /** Empty where the packages are to be found. */
  readonly paths: readonly string[];
  readonly outDir: string;
  readonly pack: boolean;
  readonly dryRun: boolean;
  readonly failOn: FailLevel;
  readonly stamps: readonly Stamp[];
  readonly settingsFile?: string;
  readonly baselineFile?: string;
  /** A path, a glob, or "release". */
  readonly previous?: string;
  /** Absent where nothing is rehearsed. */
  readonly rehearsal?: RehearsalInputs;
  /** Absent where nothing is uploaded. */
  readonly artifact?: ArtifactInputs;
  readonly sarifFile?: string;
  readonly jsonFile?: string;
  readonly checkRun: boolean;
  readonly comment: boolean;
  /** Absent where nothing is released. */
  readonly release?: ReleaseInputs;
  readonly token?: string;
}

/** What starts with the workspace's path is named from there, for short reports and so that no glob reads that path. */
function fromWorkspace(line: string): string {
  if (line.startsWith('!')) return `!${fromWorkspace(line.slice(1).trim())}`;
  if (!isAbsolute(line)) return line;
  const inside = between(process.env.GITHUB_WORKSPACE ?? '.', line);
  return leadsOut(inside) ? line : inside || '.';
}

function paths(): string[] {
  const [path, apkgDir] = [given('path'), given('apkg-dir')];
  if (path && apkgDir && path !== apkgDir) {
    throw new UserError('"path" and "apkg-dir" are two names for one input, and they differ. Keep only "path".');
  }
  return linesOf(path ?? apkgDir).map(fromWorkspace);
}

function artifact(): ArtifactInputs | undefined {
  const name = given('artifact-name');
  if (name && /["<>|*?:\\/\p{Cc}]|##\[/u.test(name)) {
    throw refusal('artifact-name', 'Leave out " < > | * ? : \\ / ##[ and line breaks.');
  }
  const days = given('retention-days') ?? '0';
  if (!/^\d{1,4}$/.test(days)) {
    throw refusal('retention-days', "Give a whole number of days, or 0 for the repository's default.");
  }
  const inputs = { name, retentionDays: Number(days) || undefined, overwrite: flag('overwrite') ?? false };
  return (flag('upload-artifact') ?? true) ? inputs : undefined;
}

function version(log: Log): string | undefined {
  const value = given('version');
  if (value === undefined) return undefined;
  // A branch may be named after a version, but "main" and "7/merge" come from an unguarded github.ref_name.
  if (value === branchOfRun() && !/^v?\d[^/]*$/i.test(value)) {
    const advice = `That is this run's branch. To stamp only a tag, write ${VERSION_FOR_TAGS}.`;
    if (!fitsFileName(value)) throw refusal('version', advice);
    log.warn(`The version is ${quote(value)}. ${advice}`);
  }
  return withoutRef(value).replace(/^v(?=\d)/i, '');
}

function token(): string | undefined {
  const value = given('token');
  // The HTTP client would quote such a value in its error.
  if (value && /[^!-~]/.test(value)) throw new UserError('The input "token" holds a character that no token has.');
  return value;
}

export function readInputs(log: Log): Inputs {
  const inputs = {
    paths: paths(),
    outDir: given('out-dir') ?? '.',
    pack: flag('pack') ?? true,
    dryRun: flag('dry-run') ?? false,
    failOn: choice('fail-on', FAIL_LEVELS) ?? 'error',
    stamps: stampsFor(version(log), given('architecture')),
    settingsFile: given('config'),
    baselineFile: given('baseline'),
    previous: given('previous'),
    rehearsal: rehearsalInputs(log),
    artifact: artifact(),
    sarifFile: given('sarif-file'),
    jsonFile: given('json-file'),
    checkRun: flag('check-run') ?? false,
    comment: flag('comment') ?? false,
    release: releaseInputs(),
    token: token(),
  };
  if (inputs.release && !inputs.pack && !inputs.paths.some(isApk)) {
    throw new UserError(
      '"release" needs files to attach, so it cannot go with "pack: false" unless "path" names .apk files.',
    );
  }
  return inputs;
}
