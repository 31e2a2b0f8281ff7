// Talks to the service. Every URL is relative, so that a proxy may put the page under any path.
import { VERSION_MEMBER } from '../../apk/format';
import type { JsonRule } from '../../report/rules/json';
import type { ExampleFiles } from '../examples';
import type { Report } from '../report';
import { changedFile, type Source } from './sources';

export interface Watch {
  readonly signal: AbortSignal;
  onProgress(sent: number, total: number): void;
}

const UNREACHABLE = 'The service could not be reached. Try again.';
const FROM_ELSEWHERE = 'It may be a login page of a proxy. Reload this page and try again.';

/** Where a zip names its first member. */
const FIRST_NAME_AT = 30;

/** The answers are the service's own, so one field is enough to tell them from a proxy's. */
const has = (value: unknown, key: string): boolean => value instanceof Object && key in value;
const isReport = (value: unknown): value is Report => has(value, 'packages');
const isRefusal = (value: unknown): value is { message: string } => has(value, 'message');
const isRuleList = (value: unknown): value is { rules: JsonRule[] } => has(value, 'rules');
const isExamples = (value: unknown): value is Record<string, ExampleFiles> => has(value, 'sound');

async function jsonIn(body: Blob | Response): Promise<unknown> {
  try {
    return JSON.parse(await body.text());
  } catch {
    return undefined;
  }
}

/** Only XMLHttpRequest tells how far an upload is. */
async function post(
  route: string,
  query: Readonly<Record<string, string>>,
  { files, stamps }: Source,
  watch: Watch,
): Promise<{ body: Blob; disposition: string }> {
  watch.signal.throwIfAborted();
  const form = new FormData();
  for (const { path, content } of files) form.append('file', content, path);
  const request = new XMLHttpRequest();
  request.open('POST', `v1/${route}?${new URLSearchParams({ ...query, ...stamps }).toString()}`);
  request.responseType = 'blob';
  request.upload.addEventListener('progress', ({ loaded, total }) => watch.onProgress(loaded, total));
  watch.signal.addEventListener('abort', () => request.abort());
  await new Promise((resolve) => {
    request.addEventListener('loadend', resolve);
    request.send(form);
  });
  const body: unknown = request.response;
  watch.signal.throwIfAborted();
  if (request.status === 0 || !(body instanceof Blob)) {
    const changed = await changedFile(files);
    if (changed === undefined) throw new Error(UNREACHABLE);
    throw new Error(`The package has changed since you gave it to this page (${changed}). Drop it again.`);
  }
  // A dry run lists a package that fails too.
  if (request.status === 200 || (request.status === 422 && 'dry-run' in query))
    return { body, disposition: request.getResponseHeader('content-disposition') ?? '' };
  const refusal = await jsonIn(body);
  throw new Error(isRefusal(refusal) ? refusal.message : `The upload was refused with status ${request.status}.`);
}

async function reportIn({ body }: { body: Blob }): Promise<Report> {
  const report = await jsonIn(body);
  if (!isReport(report)) throw new Error(`The answer is not a report. ${FROM_ELSEWHERE}`);
  return report;
}

export const lint = (source: Source, watch: Watch): Promise<Report> =>
  post('lint', { details: 'true' }, source, watch).then(reportIn);

export const dryRun = (source: Source, path: string, watch: Watch): Promise<Report> =>
  post('pack', { path, 'dry-run': 'true' }, source, watch).then(reportIn);

export async function pack(source: Source, path: string, watch: Watch): Promise<File> {
  const { body, disposition } = await post('pack', { path }, source, watch);
  if ((await body.slice(FIRST_NAME_AT, FIRST_NAME_AT + VERSION_MEMBER.length).text()) !== VERSION_MEMBER) {
    throw new Error(`The answer is not an .apk, so nothing was saved. ${FROM_ELSEWHERE}`);
  }
  const [, tame = 'package.apk', exact] = /filename="([^"]*)"(?:; filename\*=UTF-8''(.*))?/.exec(disposition) ?? [];
  return new File([body], exact ? decodeURIComponent(exact) : tame, { type: body.type });
}

const get = (url: string): Promise<unknown> => fetch(url).then(jsonIn, () => undefined);

/** Empty where the list cannot be had: findings are still worth showing without their explanations. */
export async function rulesById(): Promise<ReadonlyMap<string, JsonRule>> {
  const list = await get('v1/rules');
  return new Map(isRuleList(list) ? list.rules.map((rule) => [rule.id, rule]) : []);
}

export async function example(name: string): Promise<Source> {
  const examples = await get('assets/examples.json');
  if (!isExamples(examples)) throw new Error('The example could not be loaded. Try again.');
  const files = Object.entries(examples[name] ?? {}).map(([path, base64]) => ({
    path,
    content: new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]),
  }));
  return { label: 'the example', files };
}
