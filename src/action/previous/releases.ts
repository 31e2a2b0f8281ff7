// The earlier versions that the repository's releases hold.
import { join } from 'node:path';
import type { Identity } from '../../analysis/config/identity';
import type { Previous } from '../../package/package';
import { closestPrevious, readPrevious, upgradedArchitectures } from '../../run/previous';
import { reasonOf, UserError } from '../../support/errors';
import { memoise } from '../../support/memo';
import { PAGE, type Api, type Asset } from '../api/client';
import { isApk } from '../inputs/downloads';
import { assetName } from '../release/asset-name';
import { download } from './download';
import { wantedText, type PreviousSource } from './source';

interface Release {
  readonly tag_name: string;
  readonly draft: boolean;
  readonly assets: readonly Asset[];
}

interface Page {
  readonly releases: readonly Release[];
  readonly isLast: boolean;
}

/** Only its content tells what a file of another name is, and each costs a download. */
const MOST_GUESSES = 4;
const USUAL_NAME = /^[^_]+_.+_(any|arm|arm64|i386|x86-64)\.apk$/i;

async function pageOf(api: Api, page: number): Promise<Page> {
  const query = { ...api.repo, ...PAGE, page };
  const { data, headers } = await api.retrying(() => api.octokit.rest.repos.listReleases(query));
  // The list goes by the dates of the tags' commits.
  const releases = data.toSorted((a, b) => (b.published_at ?? '').localeCompare(a.published_at ?? ''));
  return { releases, isLast: !headers.link?.includes('rel="next"') };
}

/** Those named PACKAGE_VERSION_ARCHITECTURE.apk for this build, the closest first. */
function namedFor(identity: Identity, assets: readonly Asset[]): Asset[] {
  return upgradedArchitectures(identity).flatMap((architecture) =>
    assets.filter(({ name }) => {
      const lower = name.toLowerCase();
      return (
        lower.startsWith(assetName(`${identity.package}_`).toLowerCase()) && lower.endsWith(`_${architecture}.apk`)
      );
    }),
  );
}

/** `ownTag` is the release that this run makes or is about, which does not come before itself. */
export function previousInReleases(api: Api, folder: string, ownTag: string | undefined): PreviousSource {
  const pageAt = memoise((page: number) => pageOf(api, page));
  const saved = memoise(async (asset: Asset) => {
    const path = join(folder, `${asset.id}.apk`);
    await download(api, asset, path);
    return path;
  });

  async function read(asset: Asset, { tag_name }: Release): Promise<Previous> {
    const [path, label] = [await saved(asset), `${asset.name} of the release ${tag_name}`];
    return readPrevious(path, label).catch((error: unknown) => {
      throw new UserError(reasonOf(error).replaceAll(path, label), { cause: error });
    });
  }

  async function* published(): AsyncGenerator<Release> {
    for (let page = 1; ; page++) {
      const { releases, isLast } = await pageAt(page);
      yield* releases.filter(({ draft, tag_name }) => !draft && tag_name !== ownTag);
      if (isLast) return;
    }
  }

  return async (identity) => {
    let [hasAny, guessesLeft] = [false, MOST_GUESSES];
    for await (const release of published()) {
      hasAny = true;
      const assets = release.assets.filter(({ name, state }) => state === 'uploaded' && isApk(name));
      const named = namedFor(identity, assets);
      const guesses = assets.filter(({ name }) => !USUAL_NAME.test(name)).slice(0, guessesLeft);
      guessesLeft -= guesses.length;
      for (const asset of [...named, ...guesses]) {
        const candidate = await read(asset, release).catch((error: unknown) => {
          // A guess may be an app for Android.
          if (named.includes(asset) || !(error instanceof UserError)) throw error;
        });
        const [found] = closestPrevious(candidate ? [candidate] : [], identity);
        if (found) return found;
      }
    }
    return hasAny ? `No earlier release has an ${wantedText(identity)}.` : 'The repository has no earlier release.';
  };
}
