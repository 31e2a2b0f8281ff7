// Uploads the packed files as artifacts of the run.
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import type { ArtifactClient, UploadArtifactResponse } from '@actions/artifact';
import { reasonOf } from '../../support/errors';
import { clip, list } from '../../support/wording';
import type { PackedFile } from '../build';
import { runUrl } from '../links';
import type { ArtifactInputs } from '../inputs/inputs';
import type { Log } from '../log';
import { withRetries, type RetryPolicy } from '../api/retry';

export interface Uploaded {
  readonly id: number;
  readonly url?: string;
}

/** By the path of the packed file. */
export type Uploads = ReadonlyMap<string, Uploaded>;

interface Artifact {
  readonly name: string;
  readonly paths: readonly string[];
  readonly isZip: boolean;
}

const OPT_OUT = 'set "upload-artifact: false"';

/** A bare file is downloaded under the artifact's name, so only a name that ends in .apk can do without a zip. */
function artifactsOf(files: readonly PackedFile[], name: string | undefined): Artifact[] {
  if (name !== undefined) {
    return [{ name, paths: files.map(({ path }) => path), isZip: files.length > 1 || !name.endsWith('.apk') }];
  }
  // The service refuses these characters, and the client logs the name as it is.
  return files.map((file) => ({
    name: file.name.replace(/["<>|*?:]|(?<=##)\[/g, '-'),
    paths: [file.path],
    isZip: false,
  }));
}

/** The client names a bare file's artifact after the file, so another name takes a copy. */
async function underName<T>(name: string, path: string, use: (path: string) => Promise<T>): Promise<T> {
  if (basename(path) === name) return use(path);
  const folder = mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), 'asustor-apk-'));
  try {
    copyFileSync(path, join(folder, name));
    return await use(join(folder, name));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const describe = (error: unknown): string => clip(reasonOf(error).split('\n')[0] ?? '', 300).replace(/\.$/, '');
const isNameTaken = (error: unknown): boolean => reasonOf(error).includes('(409)');

/** The client repeats a request after a 5xx or a rate limit, but not after a dropped connection. */
const waitFor: RetryPolicy['waitFor'] = (error, backoff) =>
  /ECONNRESET|ETIMEDOUT|EPIPE/.test(reasonOf(error)) ? backoff : undefined;

function unlessAbsent(error: unknown): undefined {
  if (error instanceof Error && error.name === 'ArtifactNotFoundError') return undefined;
  throw error;
}

async function upload(client: ArtifactClient, artifact: Artifact, inputs: ArtifactInputs, log: Log): Promise<number> {
  const { name, isZip } = artifact;
  const paths = artifact.paths.map((path) => resolve(path));
  const [first = ''] = paths;
  const options = { retentionDays: inputs.retentionDays, compressionLevel: 0, skipArchive: !isZip };
  const send = (): Promise<UploadArtifactResponse> =>
    isZip
      ? client.uploadArtifact(name, paths, dirname(first), options)
      : underName(name, first, (path) => client.uploadArtifact(name, [path], dirname(path), options));
  const policy = { log, waitFor, describe };

  const wasFree = await withRetries(policy, async () => {
    if (!inputs.overwrite) return (await client.getArtifact(name).catch(unlessAbsent)) === undefined;
    await client.deleteArtifact(name).catch(unlessAbsent);
    return true;
  });
  const { id } = await withRetries(policy, () =>
    send().catch(async (error: unknown) => {
      // A name that was free a moment ago may be held by this step's own request, whose answer was lost.
      const { freeOwnName } = await import('./reservation');
      if (isNameTaken(error) && wasFree && (await freeOwnName(name))) return send();
      throw error;
    }),
  );
  if (id === undefined) throw new Error('the service gave the artifact no id');
  return id;
}

/** The client would warn of this once for each file. */
function withinRetention(inputs: ArtifactInputs, log: Log): ArtifactInputs {
  const most = Number(process.env.GITHUB_RETENTION_DAYS);
  if (!(most > 0 && (inputs.retentionDays ?? 0) > most)) return inputs;
  log.warn(`This repository keeps artifacts for ${most} days at most, so "retention-days" is lowered to that.`);
  return { ...inputs, retentionDays: most };
}

function adviceFor(error: unknown): string {
  if (error instanceof Error && error.name === 'GHESNotSupportedError') {
    return `GitHub Enterprise Server is not supported, so ${OPT_OUT}.`;
  }
  if (reasonOf(error).includes('storage quota')) return `Delete old artifacts, lower "retention-days", or ${OPT_OUT}.`;
  return `Run the job again. Under act, whose artifact server refuses this client, ${OPT_OUT}.`;
}

export async function uploadArtifacts(files: readonly PackedFile[], given: ArtifactInputs, log: Log): Promise<Uploads> {
  const uploads = new Map<string, Uploaded>();
  if (files.length === 0) return uploads;
  if (!process.env.ACTIONS_RUNTIME_TOKEN || !process.env.ACTIONS_RESULTS_URL) {
    log.warn(`Nothing was uploaded, since this run has no artifact service. To silence this, ${OPT_OUT}.`);
    return uploads;
  }
  const { default: client } = await import('@actions/artifact');
  const inputs = withinRetention(given, log);
  const run = runUrl();
  const taken: string[] = [];
  for (const artifact of artifactsOf(files, inputs.name)) {
    try {
      const id = await log.folded(`Upload ${artifact.name}`, () => upload(client, artifact, inputs, log));
      for (const path of artifact.paths) uploads.set(path, { id, url: run && `${run}/artifacts/${id}` });
    } catch (error) {
      if (isNameTaken(error)) {
        taken.push(artifact.name);
        continue;
      }
      // The next file would meet the same fault, after the same long wait.
      log.fail(
        `Cannot upload ${artifact.name}: ${describe(error)}. The packed files are still on disk. ${adviceFor(error)}`,
      );
      break;
    }
  }
  if (taken.length > 0) {
    log.fail(
      `This run already has an artifact named ${list(taken, 'and')}. Set "overwrite: true" to replace it, or give each job its own "artifact-name".`,
    );
  }
  return uploads;
}
