// The step's inputs, read once. Each default in action.yml is repeated here, for a run without a runner.
import { isAbsolute } from 'node:path';
import { getInput } from '@actions/core';
import { FAIL_LEVELS, type FailLevel } from '../lint/finding';
import type { Stamp } from '../package/package';
import { stampsFor } from '../run/stamps';
import { between, leadsOut } from '../support/disk-paths';
import { UserError } from '../support/errors';
import { list, nearest, quote } from '../support/wording';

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
  readonly failOn: FailLevel;
  readonly stamps: readonly Stamp[];
  readonly settingsFile?: string;
  /** Absent where nothing is uploaded. */
  readonly artifact?: ArtifactInputs;
  readonly sarifFile?: string;
  readonly checkRun: boolean;
  readonly comment: boolean;
  /** A tag's name, or true for the tag that started the run. */
  readonly release: string | boolean;
  readonly token?: string;
}

export const ONLY_FOR_TAGS = `"release: \${{ github.ref_type == 'tag' }}"`;

const given = (name: string): string | undefined => getInput(name) || undefined;

function refusal(name: string, advice: string): UserError {
  return new UserError(`The input "${name}" cannot be ${quote(getInput(name))}. ${advice}`);
}

function choice<T extends string>(name: string, choices: readonly T[], fallback: T): T {
  const value = given(name)?.toLowerCase() ?? fallback;
  const chosen = choices.find((one) => one === value);
  if (chosen) return chosen;
  const meant = nearest(value, choices);
  throw refusal(name, `${meant ? `Did you mean ${meant}? ` : ''}Use ${list(choices, 'or')}.`);
}

function flag(name: string, fallback: boolean): boolean {
  return choice(name, ['true', 'false'], fallback ? 'true' : 'false') === 'true';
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
  return (path ?? apkgDir ?? '')
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !/^#(\s|$)/.test(line))
    .map(fromWorkspace);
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
  const inputs = { name, retentionDays: Number(days) || undefined, overwrite: flag('overwrite', false) };
  return flag('upload-artifact', true) ? inputs : undefined;
}

const withoutRef = (tag: string): string => tag.replace(/^refs\/tags\//, '');

function release(): string | boolean {
  const value = given('release') ?? 'false';
  if (/^(true|false)$/i.test(value)) return flag('release', false);
  // Each of these slips would publish a release, and tell everyone who watches the repository.
  if (/^(yes|no|on|off|none|null|0)$/i.test(value)) {
    throw refusal('release', `Give true or false, or refs/tags/${value} for a tag of that name.`);
  }
  if (value === /^refs\/(?:heads|pull)\/(.+)/.exec(process.env.GITHUB_REF ?? '')?.[1]) {
    throw refusal('release', `That is this run's branch, not a tag. To release only for tags, write ${ONLY_FOR_TAGS}.`);
  }
  if (/[\s~^:?*[\\\p{Cc}]|\.\.|@\{|^[-/.]|[/.]$|^refs\/(heads|pull)\//u.test(value)) {
    throw refusal('release', "Give true, false or a tag's name.");
  }
  return withoutRef(value);
}

function token(): string | undefined {
  const value = given('token');
  // The HTTP client would quote such a value in its error.
  if (value && /[^!-~]/.test(value)) throw new UserError('The input "token" holds a character that no token has.');
  return value;
}

export function readInputs(): Inputs {
  const version = given('version');
  const inputs = {
    paths: paths(),
    outDir: given('out-dir') ?? '.',
    pack: flag('pack', true),
    failOn: choice('fail-on', FAIL_LEVELS, 'error'),
    stamps: stampsFor(version && withoutRef(version).replace(/^v(?=\d)/i, ''), given('architecture')),
    settingsFile: given('config'),
    artifact: artifact(),
    sarifFile: given('sarif-file'),
    checkRun: flag('check-run', false),
    comment: flag('comment', false),
    release: release(),
    token: token(),
  };
  if (inputs.release && !inputs.pack && !inputs.paths.some((path) => /\.apk$/i.test(path))) {
    throw new UserError(
      '"release" needs files to attach, so it cannot go with "pack: false" unless "path" names .apk files.',
    );
  }
  return inputs;
}
