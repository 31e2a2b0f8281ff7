// The addresses that the reports link to.
import { resolve } from 'node:path';
import { context } from '@actions/github';
import { repositoryRoot, type Located, type Region } from '../report/location';
import { uriPath } from '../report/markdown-text';
import type { PackageResult } from '../run/result';
import { groupOf } from '../settings/selectors';
import { between, leadsOut } from '../support/disk-paths';
import type { Checkout } from './checkout';

export function runUrl(): string | undefined {
  const { GITHUB_REPOSITORY, GITHUB_RUN_ID } = process.env;
  return GITHUB_REPOSITORY && GITHUB_RUN_ID
    ? `${context.serverUrl}/${GITHUB_REPOSITORY}/actions/runs/${GITHUB_RUN_ID}`
    : undefined;
}

function blobUrl(repository: string | undefined, ref: string | undefined, path: string): string | undefined {
  return repository && ref ? `${context.serverUrl}/${repository}/blob/${uriPath(`${ref}/${path}`)}` : undefined;
}

type Linked = Pick<Located, 'path' | 'result'> & { readonly region?: Pick<Region, 'line'> };

export function sourceUrl({ path, region, result }: Linked, { sha }: Checkout): string | undefined {
  if (path === '.' || leadsOut(path) || result.builds[0]?.origin === 'apk') return undefined;
  const url = blobUrl(process.env.GITHUB_REPOSITORY, sha ?? process.env.GITHUB_SHA, path);
  return url && region ? `${url}#L${region.line}` : url;
}

/** `file` is from the package's root. */
export function placeUrl(
  result: PackageResult,
  { file, line }: { readonly file: string; readonly line?: number },
  checkout: Checkout,
): string | undefined {
  const path = between(repositoryRoot(result.path), resolve(result.path, file));
  return sourceUrl({ result, path, region: line === undefined ? undefined : { line } }, checkout);
}

/** The rule's section in the docs of the version that is running. */
export function ruleUrl(ruleId: string): string | undefined {
  const { GITHUB_ACTION_REPOSITORY, GITHUB_ACTION_REF } = process.env;
  const page = blobUrl(GITHUB_ACTION_REPOSITORY, GITHUB_ACTION_REF, `docs/rules/${groupOf(ruleId)}.md`);
  return page && `${page}#${ruleId.replace('/', '')}`;
}
