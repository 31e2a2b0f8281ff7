// The part of the REST API's stand-in that keeps tags, commits and releases.
import { sha256 } from './artifact-service';
import { ALREADY_EXISTS, NOT_FOUND, ok, paged, refuse, REPOSITORY, type Route } from './rest';
import { bodyOf, StandIn, type Request, type Reply } from './stand-in';

interface Asset {
  id: number;
  name: string;
  state: string;
  bytes: Buffer;
}

interface Release {
  id: number;
  tag_name: string;
  target_commitish?: string;
  name?: string;
  body: string;
  draft: boolean;
  prerelease: boolean;
  published_at?: string;
  assets: Asset[];
}

const assetJson = ({ id, name, state, bytes }: Asset) => ({
  id,
  name,
  state,
  size: bytes.length,
  digest: state === 'uploaded' ? `sha256:${sha256(bytes)}` : null,
});

/** The other host, to which GitHub redirects for an asset's content. */
export class AssetStorage extends StandIn {
  readonly files = new Map<string, Buffer>();

  protected serve({ url }: Request): Reply {
    const body = this.files.get(url.pathname);
    return body ? { status: 200, body, headers: { 'content-type': 'application/octet-stream' } } : NOT_FOUND;
  }
}

export abstract class ReleasesApi extends StandIn {
  readonly storage = new AssetStorage();
  hasImmutableReleases = false;
  releases: Release[] = [];
  latest?: Release;
  /** Each with the commit that a release made it on. */
  tags = new Map<string, string | undefined>();
  /** Commits that GitHub has never seen. */
  unpushed: string[] = [];
  /** Commits whose .github/workflows differ from the default branch's. */
  withOtherWorkflows: string[] = [];
  /** How many listings a new release is missing from. */
  listLag = 0;
  protected lastId = 1000;
  #listings = 0;
  #listedAfter = new Map<Release, number>();

  addRelease({ make_latest, ...fields }: Partial<Release> & { tag_name: string; make_latest?: string }) {
    const release = { id: ++this.lastId, body: '', draft: false, prerelease: false, assets: [], ...fields };
    this.releases.push(release);
    this.#listedAfter.set(release, this.#listings + this.listLag);
    this.#saved(release, make_latest ?? 'true');
    return release;
  }

  addAsset(release: Release, name: string, bytes: Buffer, state = 'uploaded') {
    const asset = { id: ++this.lastId, name: name.replace(/[^A-Za-z0-9._+-]/g, '.'), state, bytes };
    release.assets.push(asset);
    return asset;
  }

  #saved(release: Release, makeLatest?: string) {
    if (release.draft) return;
    if (!this.tags.has(release.tag_name)) this.tags.set(release.tag_name, release.target_commitish);
    const isHighest = release.tag_name.localeCompare(this.latest?.tag_name ?? '', 'en', { numeric: true }) >= 0;
    if (!release.prerelease && (makeLatest === 'true' || (makeLatest === 'legacy' && isHighest))) this.latest = release;
  }

  #hasOtherWorkflows = (commit: string | null) => this.withOtherWorkflows.includes(commit!);
  #isImmutable = (release: Release) => this.hasImmutableReleases && !release.draft;
  #published = (tag: string) => this.releases.find(({ tag_name, draft }) => tag_name === tag && !draft);

  #releaseJson = (release: Release) => ({
    ...release,
    assets: release.assets.map(assetJson),
    immutable: this.#isImmutable(release),
    html_url: `https://github.localhost/${REPOSITORY}/releases/tag/${release.draft ? `untagged-${release.id}` : release.tag_name}`,
    upload_url: `${this.url}/uploads/${release.id}{?name,label}`,
  });

  #onRelease(handle: (request: Request, release: Release) => Reply): Route[1] {
    return (request, id) => {
      const release = this.releases.find((one) => one.id === Number(id));
      return release ? handle(request, release) : NOT_FOUND;
    };
  }

  protected readonly releaseRoutes: Route[] = [
    [/^GET \/git\/ref\/tags\/(.+)$/, (_, tag) => (this.tags.has(tag) ? ok({ ref: `refs/tags/${tag}` }) : NOT_FOUND)],
    [/^GET \/git\/commits\/(\w+)$/, (_, sha) => (this.unpushed.includes(sha) ? NOT_FOUND : ok({ sha }))],
    [
      /^GET \/contents\/\.github\/workflows$/,
      ({ url }) => ok([{ name: 'ci.yml', sha: this.#hasOtherWorkflows(url.searchParams.get('ref')) ? 'old' : 'new' }]),
    ],
    [
      /^GET \/releases$/,
      (request) => {
        this.#listings++;
        const listed = this.releases.filter((release) => this.#listings > this.#listedAfter.get(release)!);
        return paged(request, listed.toReversed().map(this.#releaseJson));
      },
    ],
    [
      /^GET \/releases\/assets\/(\d+)$/,
      ({ headers }, id) => {
        const asset = this.releases.flatMap(({ assets }) => assets).find((one) => one.id === Number(id));
        if (!asset) return NOT_FOUND;
        if (headers.accept !== 'application/octet-stream') return ok(assetJson(asset));
        this.storage.files.set(`/${id}`, asset.bytes);
        return { status: 302, body: '', headers: { location: `${this.storage.url}/${id}?signature=1` } };
      },
    ],
    [/^GET \/releases\/latest$/, () => (this.latest ? ok(this.#releaseJson(this.latest)) : NOT_FOUND)],
    [/^GET \/releases\/(\d+)$/, this.#onRelease((_, release) => ok(this.#releaseJson(release)))],
    [
      /^GET \/releases\/tags\/(.+)$/,
      (_, tag) => (this.#published(tag) ? ok(this.#releaseJson(this.#published(tag)!)) : NOT_FOUND),
    ],
    [
      /^GET \/releases\/(\d+)\/assets$/,
      this.#onRelease((request, { assets }) => paged(request, assets.map(assetJson))),
    ],
    [
      /^POST \/releases$/,
      (request) => {
        const fields = bodyOf(request);
        if (fields.body.length > 125_000) return refuse(422, 'body is too long');
        if (this.#hasOtherWorkflows(fields.target_commitish))
          return refuse(403, 'Resource not accessible by integration');
        if (this.unpushed.includes(fields.target_commitish)) return refuse(422, 'Invalid target_commitish');
        if (!fields.draft && this.#published(fields.tag_name)) return ALREADY_EXISTS;
        return ok(this.#releaseJson(this.addRelease(fields)), 201);
      },
    ],
    [
      /^PATCH \/releases\/(\d+)$/,
      this.#onRelease((request, release) => {
        if ((this.#published(release.tag_name) ?? release) !== release) return ALREADY_EXISTS;
        const { make_latest = release.draft ? 'true' : undefined, ...fields } = bodyOf(request);
        // A draft forgets its tag when an update does not repeat it.
        Object.assign(release, release.draft && { tag_name: `untagged-${release.id}` }, fields);
        this.#saved(release, make_latest);
        return ok(this.#releaseJson(release));
      }),
    ],
    [
      /^DELETE \/releases\/(\d+)$/,
      this.#onRelease((_, release) => {
        this.releases = this.releases.filter((one) => one !== release);
        return { status: 204 };
      }),
    ],
    [
      /^POST \/uploads\/(\d+)$/,
      this.#onRelease(({ url, bytes, headers }, release) => {
        const name = url.searchParams.get('name')!;
        if (Number(headers['content-length']) !== bytes.length) return refuse(400, 'Bad Content-Length');
        if (this.#isImmutable(release)) return refuse(422, 'Cannot upload assets to an immutable release.');
        if (release.assets.some((asset) => asset.name === name)) return ALREADY_EXISTS;
        return ok(assetJson(this.addAsset(release, name, bytes)), 201);
      }),
    ],
    [
      /^(?:PATCH|DELETE) \/releases\/assets\/(\d+)$/,
      (request, id) => {
        const release = this.releases.find(({ assets }) => assets.some((one) => one.id === Number(id)));
        const asset = release?.assets.find((one) => one.id === Number(id));
        if (!release || !asset) return NOT_FOUND;
        if (this.#isImmutable(release)) return refuse(422, 'Cannot change an asset of an immutable release.');
        if (request.line.startsWith('DELETE')) {
          release.assets = release.assets.filter((one) => one !== asset);
          return { status: 204 };
        }
        const { name } = bodyOf(request);
        if (release.assets.some((one) => one.name === name)) return ALREADY_EXISTS;
        return ok(assetJson(Object.assign(asset, { name })));
      },
    ],
  ];
}
