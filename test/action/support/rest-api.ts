// A stand-in for GitHub's REST API, with its documented limits, paging and errors.
import { sha256 } from './artifact-service';
import { bodyOf, StandIn, type Reply, type Request } from './stand-in';

export const TOKEN = 'ghs_standInToken0123456789';
export const REPOSITORY = 'acme/apps';
const BOT = { login: 'github-actions[bot]', type: 'Bot' };

interface CheckAnnotation {
  path: string;
  start_line: number;
  end_line: number;
  start_column?: number;
  annotation_level: string;
}

interface CheckOutput {
  title: string;
  summary: string;
  annotations: CheckAnnotation[];
}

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
  body: string;
  draft: boolean;
  assets: Asset[];
}

type Route = [RegExp, (request: Request, part: string) => Reply];

const ok = (body: unknown, status = 200): Reply => ({ status, body });
const refuse = (status: number, message: string): Reply => ({ status, body: { message } });
const NOT_FOUND = refuse(404, 'Not Found');
const ALREADY_EXISTS = ok({ message: 'Validation Failed', errors: [{ code: 'already_exists' }] }, 422);

function paged({ url }: Request, items: unknown[]): Reply {
  const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), 100);
  const page = Number(url.searchParams.get('page') ?? 1);
  const next = new URL(url);
  next.searchParams.set('page', String(page + 1));
  const headers: Record<string, string> = page * size < items.length ? { link: `<${next}>; rel="next"` } : {};
  return { ...ok(items.slice((page - 1) * size, page * size)), headers };
}

function isValidOutput({ title, summary, annotations }: CheckOutput) {
  const isValid = ({ path, start_line, end_line, start_column, annotation_level }: CheckAnnotation) =>
    path &&
    start_line >= 1 &&
    end_line >= start_line &&
    (start_column === undefined || start_line === end_line) &&
    ['notice', 'warning', 'failure'].includes(annotation_level);
  return (
    title && summary && Buffer.byteLength(summary) <= 65_535 && annotations.length <= 50 && annotations.every(isValid)
  );
}

const assetJson = ({ id, name, state, bytes }: Asset) => ({
  id,
  name,
  state,
  size: bytes.length,
  digest: state === 'uploaded' ? `sha256:${sha256(bytes)}` : null,
});

export class RestApi extends StandIn {
  /** As for a pull request from a fork. */
  isReadOnly = false;
  hasImmutableReleases = false;
  /** Whom the token belongs to. */
  user = BOT;
  changedFiles: string[] = [];
  checkRuns: { id: number; name: string; head_sha: string; conclusion: string; output: CheckOutput }[] = [];
  comments: { id: number; body: string; user: typeof BOT }[] = [];
  releases: Release[] = [];
  #lastId = 1000;

  addComment(body: string, user = this.user) {
    const comment = { id: ++this.#lastId, body, user };
    this.comments.push(comment);
    return comment;
  }

  addRelease(fields: Partial<Release> & { tag_name: string }) {
    const release = { id: ++this.#lastId, body: '', draft: false, assets: [], ...fields };
    this.releases.push(release);
    return release;
  }

  addAsset(release: Release, name: string, bytes: Buffer, state = 'uploaded') {
    const asset = { id: ++this.#lastId, name: name.replace(/[^A-Za-z0-9._+-]/g, '.'), state, bytes };
    release.assets.push(asset);
    return asset;
  }

  protected serve(request: Request): Reply {
    if (request.headers.authorization !== `token ${TOKEN}`) return refuse(401, 'Bad credentials');
    const isUser = request.line === 'GET /user';
    if ((this.isReadOnly && !request.line.startsWith('GET ')) || (isUser && this.user === BOT)) {
      return refuse(403, 'Resource not accessible by integration');
    }
    if (isUser) return ok(this.user);
    const line = request.line.replace(`/repos/${REPOSITORY}/`, '/');
    for (const [pattern, handle] of [...this.#pullRequestRoutes, ...this.#releaseRoutes]) {
      const match = pattern.exec(line);
      if (match) return handle(request, match[1]);
    }
    return NOT_FOUND;
  }

  #writeComment(request: Request, write: (body: string) => unknown) {
    const { body } = bodyOf(request);
    return body.length > 65_536 ? refuse(422, 'Body is too long') : ok(write(body));
  }

  readonly #pullRequestRoutes: Route[] = [
    [
      /^GET \/pulls\/7\/files$/,
      (request) =>
        paged(
          request,
          this.changedFiles.map((filename) => ({ filename })),
        ),
    ],
    [/^GET \/issues\/7\/comments$/, (request) => paged(request, this.comments)],
    [/^POST \/issues\/7\/comments$/, (request) => this.#writeComment(request, (body) => this.addComment(body))],
    [
      /^PATCH \/issues\/comments\/(\d+)$/,
      (request, id) => {
        const comment = this.comments.find((one) => one.id === Number(id));
        return comment ? this.#writeComment(request, (body) => Object.assign(comment, { body })) : NOT_FOUND;
      },
    ],
    [
      /^DELETE \/issues\/comments\/(\d+)$/,
      (_, id) => {
        if (!this.comments.some((one) => one.id === Number(id))) return NOT_FOUND;
        this.comments = this.comments.filter((one) => one.id !== Number(id));
        return { status: 204 };
      },
    ],
    [
      /^GET \/commits\/(\w+)\/check-runs$/,
      (_, sha) => ok({ check_runs: this.checkRuns.filter((run) => run.head_sha === sha) }),
    ],
    [
      /^POST \/check-runs$/,
      (request) => {
        const run = { ...bodyOf(request), id: ++this.#lastId };
        if (!isValidOutput(run.output)) return refuse(422, 'Invalid request');
        this.checkRuns.push(run);
        return ok(run, 201);
      },
    ],
    [
      /^(?:GET|PATCH) \/check-runs\/(\d+)$/,
      (request, id) => {
        const { annotations } = this.checkRuns.find((run) => run.id === Number(id))!.output;
        if (request.line.startsWith('PATCH')) {
          const { output } = bodyOf(request);
          if (!isValidOutput(output)) return refuse(422, 'Invalid request');
          annotations.push(...output.annotations);
        }
        return ok({ output: { annotations_count: annotations.length } });
      },
    ],
  ];

  #isImmutable = (release: Release) => this.hasImmutableReleases && !release.draft;
  #published = (tag: string) => this.releases.find(({ tag_name, draft }) => tag_name === tag && !draft);

  #releaseJson = (release: Release) => ({
    ...release,
    assets: release.assets.map(assetJson),
    immutable: this.#isImmutable(release),
    html_url: `https://github.localhost/${REPOSITORY}/releases/tag/${release.tag_name}`,
    upload_url: `${this.url}/uploads/${release.id}{?name,label}`,
  });

  #onRelease(handle: (request: Request, release: Release) => Reply): Route[1] {
    return (request, id) => {
      const release = this.releases.find((one) => one.id === Number(id));
      return release ? handle(request, release) : NOT_FOUND;
    };
  }

  readonly #releaseRoutes: Route[] = [
    [/^GET \/releases$/, (request) => paged(request, this.releases.toReversed().map(this.#releaseJson))],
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
        if (!fields.draft && this.#published(fields.tag_name)) return ALREADY_EXISTS;
        return ok(this.#releaseJson(this.addRelease(fields)), 201);
      },
    ],
    [
      /^PATCH \/releases\/(\d+)$/,
      this.#onRelease((request, release) => {
        if ((this.#published(release.tag_name) ?? release) !== release) return ALREADY_EXISTS;
        return ok(this.#releaseJson(Object.assign(release, bodyOf(request))));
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
