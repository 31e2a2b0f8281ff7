// A stand-in for GitHub's REST API, with its documented limits, paging and errors.
import { ReleasesApi } from './releases-api';
import { NOT_FOUND, ok, paged, refuse, REPOSITORY, type Route } from './rest';
import { bodyOf, type Reply, type Request } from './stand-in';

export const TOKEN = 'ghs_standInToken0123456789';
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

export class RestApi extends ReleasesApi {
  /** As for a pull request from a fork. */
  isReadOnly = false;
  token = TOKEN;
  /** Whom the token belongs to. */
  user = BOT;
  changedFiles: string[] = [];
  checkRuns: { id: number; name: string; head_sha: string; conclusion: string; output: CheckOutput }[] = [];
  comments: { id: number; body: string; user: typeof BOT }[] = [];
  /** The pull request's head as it is now, which for a re-run is not that of the event. */
  head?: string;

  addComment(body: string, user = this.user) {
    const comment = { id: ++this.lastId, body, user };
    this.comments.push(comment);
    return comment;
  }

  protected serve(request: Request): Reply {
    if (request.headers.authorization !== `token ${this.token}`) return refuse(401, 'Bad credentials');
    const isUser = request.line === 'GET /user';
    if ((this.isReadOnly && !request.line.startsWith('GET ')) || (isUser && this.user === BOT)) {
      return refuse(403, `Resource not accessible by ${this.user === BOT ? 'integration' : 'personal access token'}`);
    }
    if (isUser) return ok(this.user);
    const line = request.line.replace(`/repos/${REPOSITORY}/`, '/');
    for (const [pattern, handle] of [...this.#pullRequestRoutes, ...this.releaseRoutes]) {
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
    [/^GET \/pulls\/7$/, () => ok({ head: { sha: this.head } })],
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
        if (this.user !== BOT) return refuse(403, 'You must authenticate via a GitHub App.');
        const run = { ...bodyOf(request), id: ++this.lastId };
        if (this.unpushed.includes(run.head_sha)) return refuse(422, `No commit found for SHA: ${run.head_sha}`);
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
}
