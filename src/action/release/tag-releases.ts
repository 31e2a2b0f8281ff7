// The releases of one tag. GitHub lets a tag have many drafts, and its list of them can lag.
import { PAGE, type Api } from '../api/client';
import { unlessMissing } from '../api/errors';
import { pollFor } from '../api/retry';

export interface Release {
  readonly id: number;
  readonly tag_name: string;
  readonly name: string | null;
  readonly body?: string | null;
  readonly draft: boolean;
  readonly prerelease: boolean;
  readonly immutable?: boolean;
  readonly upload_url: string;
  readonly html_url: string;
}

export interface Draft {
  readonly notes: string;
  /** Where to make the tag, if it does not exist. */
  readonly commit?: string;
}

/** Tells a draft that this action has yet to finish from one that a person is preparing. */
const UNFINISHED = /^<!-- asustor-apk: still uploading.*?-->\r?\n?/;

export const isUnfinished = ({ draft, body }: Release): boolean => draft && UNFINISHED.test(body ?? '');

export const notesOf = ({ body }: Release): string => (body ?? '').replace(UNFINISHED, '');

/** The jobs of one attempt share a draft. The first to succeed finishes it, so a later attempt needs nothing in it. */
function markOfRun(): string {
  const { GITHUB_RUN_ID = '', GITHUB_RUN_ATTEMPT = '', GITHUB_SHA = '' } = process.env;
  return `<!-- asustor-apk: still uploading, run ${GITHUB_RUN_ID}.${GITHUB_RUN_ATTEMPT} of ${GITHUB_SHA} -->`;
}

const isOfOtherRun = (release: Release): boolean => isUnfinished(release) && !release.body?.startsWith(markOfRun());

export class TagReleases {
  /** All that a list or a create has shown. One that is deleted stays as undefined, since a list may show it again. */
  readonly #seen = new Map<number, Release | undefined>();

  constructor(
    private readonly api: Api,
    private readonly tag: string,
  ) {}

  /** The published release, else the oldest draft, so that jobs which race all choose the same one. */
  #chosen(): Release | undefined {
    return [...this.#seen.values()]
      .filter((release) => release !== undefined)
      .filter((release) => !isOfOtherRun(release))
      .sort((a, b) => Number(a.draft) - Number(b.draft) || a.id - b.id)[0];
  }

  /** Returns those that GitHub shows now. */
  async #look(): Promise<Release[]> {
    const { octokit, repo } = this.api;
    const published = await octokit.rest.repos.getReleaseByTag({ ...repo, tag: this.tag }).catch(unlessMissing);
    const all = published
      ? [published.data]
      : await octokit.paginate(octokit.rest.repos.listReleases, { ...repo, ...PAGE });
    const shown = all.filter(({ id, tag_name }) => tag_name === this.tag && !this.#isDeleted(id));
    for (const release of shown) this.#seen.set(release.id, release);
    return shown;
  }

  #isDeleted(id: number): boolean {
    return this.#seen.has(id) && this.#seen.get(id) === undefined;
  }

  #waitFor(isAwaited: (release: Release) => boolean): Promise<Release | undefined> {
    return pollFor(async () => (await this.api.retrying(() => this.#look())).find(isAwaited));
  }

  /** The release to attach to. A new one starts as a draft, since an immutable release takes no file once it is published. */
  async open({ notes, commit }: Draft): Promise<Release> {
    const { octokit, repo } = this.api;
    const { release, isNew } = await this.api.retrying(async () => {
      await this.#look();
      const found = this.#chosen();
      if (found) return { release: found, isNew: false };
      const draft = { tag_name: this.tag, name: this.tag, target_commitish: commit, body: `${markOfRun()}\n${notes}` };
      return {
        release: (await octokit.rest.repos.createRelease({ ...repo, ...draft, draft: true })).data,
        isNew: true,
      };
    });
    if (!isNew) return release;
    this.#seen.set(release.id, release);
    // A list that shows this draft shows the older ones too.
    await this.#waitFor(({ id, draft }) => id === release.id || !draft);
    return this.#chosen() ?? release;
  }

  published(): Promise<Release | undefined> {
    return this.#waitFor(({ draft }) => !draft);
  }

  /** As it is now, which a list may not show. Undefined where it was deleted. */
  async reread({ id }: Release): Promise<Release | undefined> {
    const query = { ...this.api.repo, release_id: id };
    const now = await this.api.retrying(() => this.api.octokit.rest.repos.getRelease(query).catch(unlessMissing));
    this.#seen.set(id, now?.data);
    return now?.data;
  }

  /** Deletes the other unfinished drafts. A job that is still filling one moves its files to `kept`. */
  async keepOnly(kept: Release): Promise<void> {
    for (const seen of [...this.#seen.values()]) {
      if (!seen || seen.id === kept.id || !isUnfinished(seen)) continue;
      // A tag has one published release. While that is not `kept`, this one may have become it.
      const other = kept.draft ? await this.reread(seen) : seen;
      if (!other || !isUnfinished(other)) continue;
      const query = { ...this.api.repo, release_id: other.id };
      await this.api.retrying(() => this.api.octokit.rest.repos.deleteRelease(query).catch(unlessMissing));
    }
  }
}
