// Makes a release hold a set of files, changing only what differs.
import { createHash } from 'node:crypto';
import { openAsBlob } from 'node:fs';
import { reasonOf, UserError } from '../../support/errors';
import { PAGE, type Api, type Asset } from '../api/client';
import { unlessMissing } from '../api/errors';
import type { PackedFile } from '../build';
import type { Log } from '../log';
import { assetName } from './asset-name';
import type { Release } from './tag-releases';

const ASSET_BYTES = 2 ** 31;

export interface Attachment {
  readonly name: string;
  readonly sha256: string;
  readonly content: () => Promise<Blob>;
}

/** An asset's own address is that of the draft that it went to, and changes when that is published. */
export function downloadUrl({ html_url }: Release, { name }: PackedFile): string {
  return `${html_url.replace('/releases/tag/', '/releases/download/')}/${encodeURIComponent(assetName(name))}`;
}

/** Each .apk and its checksum. */
export function attachmentsOf(files: readonly PackedFile[]): Attachment[] {
  const taken = new Set<string>();
  return files.flatMap(({ path, size, sha256, name: fileName }) => {
    const name = assetName(fileName);
    if (size >= ASSET_BYTES) throw new UserError(`${fileName} is too large: a release takes files under 2 GiB.`);
    if (taken.has(name)) throw new UserError(`GitHub would name two files ${name}. Give the packages different names.`);
    taken.add(name);
    const line = `${sha256}  ${name}\n`;
    return [
      { name, sha256, content: () => openAsBlob(path) },
      {
        name: `${name}.sha256`,
        sha256: createHash('sha256').update(line).digest('hex'),
        content: () => Promise.resolve(new Blob([line])),
      },
    ];
  });
}

function immutable({ name }: Attachment): UserError {
  return new UserError(
    `That release is published and immutable, so it cannot take ${name}. Release under a new tag. Where several jobs add to one release, release from one last job, or keep it as a draft with "draft: true" until the last.`,
  );
}

/** Works from any state that an earlier attempt may have left. Returns what it did. */
async function attachOne(api: Api, release: Release, file: Attachment, assets: readonly Asset[]): Promise<string> {
  const { repos } = api.octokit.rest;
  const holdsFile = (asset?: Asset): asset is Asset & { state: 'uploaded' } =>
    asset?.state === 'uploaded' && asset.digest === `sha256:${file.sha256}`;
  const remove = async (asset?: Asset): Promise<void> => {
    if (asset) await repos.deleteReleaseAsset({ ...api.repo, asset_id: asset.id }).catch(unlessMissing);
  };
  const upload = async (name: string): Promise<Asset> => {
    const headers = { 'content-type': 'application/octet-stream' };
    const request = { method: 'POST', url: release.upload_url, name, headers, data: await file.content() };
    return (await api.octokit.request<Asset>(request)).data;
  };

  const spareName = `${file.name}.new`;
  const current = assets.find(({ name }) => name === file.name);
  const spare = assets.find(({ name }) => name === spareName);
  if (holdsFile(current)) {
    if (!release.immutable) await remove(spare);
    return 'Unchanged';
  }
  if (release.immutable && !release.draft) throw immutable(file);
  if (current?.state !== 'uploaded' && !holdsFile(spare)) {
    // A failed upload leaves an empty asset that holds on to the name.
    await remove(current);
    await upload(file.name);
    await remove(spare);
    return 'Attached';
  }
  // The old file goes only once the new one is safely there.
  if (!holdsFile(spare)) await remove(spare);
  const { id } = holdsFile(spare) ? spare : await upload(spareName);
  await remove(current);
  await repos.updateReleaseAsset({ ...api.repo, asset_id: id, name: file.name });
  return 'Replaced';
}

export async function attach(api: Api, release: Release, files: readonly Attachment[], log: Log): Promise<void> {
  const query = { ...api.repo, ...PAGE, release_id: release.id };
  let assets: readonly Asset[] | undefined;
  for (const file of files) {
    const done = await api.retrying(async (isRetry) => {
      if (isRetry || !assets) assets = await api.octokit.paginate(api.octokit.rest.repos.listReleaseAssets, query);
      return attachOne(api, release, file, assets).catch((error: unknown) => {
        // Another job may have published it since it was looked up.
        throw /immutable/i.test(reasonOf(error)) ? immutable(file) : error;
      });
    });
    log.info(`${done}: ${file.name}`);
  }
}
