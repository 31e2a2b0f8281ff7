// Saves a release's asset to disk.
import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { cannot, reasonOf } from '../../support/errors';
import type { Api, Asset } from '../api/client';

/** With the status that the API's client gives a dropped connection, so that it is tried again. */
const brokenOff = (reason: string): Error => Object.assign(new Error(reason), { status: 500 });

async function* verified(body: AsyncIterable<Uint8Array>, { size, digest }: Asset): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256');
  let received = 0;
  try {
    for await (const piece of body) {
      if ((received += piece.length) > size) break;
      hash.update(piece);
      yield piece;
    }
  } catch (error) {
    throw brokenOff(reasonOf(error));
  }
  const isOther = digest?.startsWith('sha256:') && digest !== `sha256:${hash.digest('hex')}`;
  if (received !== size || isOther) throw brokenOff('what arrived is not the file that the release lists');
}

/**
 * Only the API serves a private repository's files. It redirects to a signed address on another host,
 * and fetch drops the token at any redirect that leaves the API's origin.
 */
export function download(api: Api, asset: Asset, path: string): Promise<void> {
  const request = {
    ...api.repo,
    method: 'GET',
    url: '/repos/{owner}/{repo}/releases/assets/{asset_id}',
    asset_id: asset.id,
    headers: { accept: 'application/octet-stream' },
    request: { parseSuccessResponseBody: false },
  };
  return api.retrying(async () => {
    const { data } = await api.octokit.request<AsyncIterable<Uint8Array>>(request);
    await pipeline(verified(data, asset), createWriteStream(path)).catch((error: unknown) => {
      throw error instanceof Error && 'syscall' in error ? cannot(`save ${asset.name}`, error) : error;
    });
  });
}
