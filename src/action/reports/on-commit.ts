// The check run, the comment and the annotations. None can fail the step, since a fork's token may write nothing.
import { context } from '@actions/github';
import { locate, type Located } from '../../report/location';
import { markdownOverview, markdownReport, type MarkdownOptions } from '../../report/markdown';
import { link } from '../../report/markdown-text';
import { outcomeText } from '../../report/text';
import type { PackageResult } from '../../run/result';
import { between } from '../../support/disk-paths';
import { explain } from '../api/advice';
import { connect } from '../api/client';
import { commitOnGitHub, shortSha, type Checkout } from '../checkout';
import { proposal, runsOnDefaultBranch } from '../context';
import type { Inputs } from '../inputs/inputs';
import { runUrl } from '../links';
import type { Log } from '../log';
import { annotate } from './annotations';
import { changesMarkdown, type Comparison } from './changes';
import { CHECK_SUMMARY_BYTES, postCheckRun } from './check-run';
import { COMMENT_PART_BYTES, keepComment } from './comment';

export interface Outcome {
  readonly results: readonly PackageResult[];
  readonly comparisons: readonly Comparison[];
  readonly checkout: Checkout;
  readonly markdown: MarkdownOptions;
  /** Why the findings fail the step, if they do. */
  readonly verdict?: string;
  readonly passed: boolean;
}

/** The jobs of a matrix share one comment, and this leaves room for one job for each processor. */
const COMMENT_CHANGES_BYTES = 14_000;

/** What sets this step apart from the other jobs of a matrix. */
function scopeOf({ paths, stamps }: Inputs): string {
  const folders = paths.map((path) => between('.', path));
  return [...folders, ...stamps.map(({ architecture }) => architecture)].filter(Boolean).join(', ');
}

/** Returns the findings that the check does not show. */
async function checkRun(
  { results, checkout, passed, markdown }: Outcome,
  inputs: Inputs,
  log: Log,
): Promise<Located[]> {
  const summary = markdownReport(results, { ...markdown, mostBytes: CHECK_SUMMARY_BYTES });
  const findings = locate(results);
  const unposted = new Set(findings);
  try {
    const api = connect(inputs.token, log);
    // A pull request does not show the checks of its merge commit.
    const sha = proposal()?.headSha ?? (await commitOnGitHub(api, checkout));
    const check = { sha, scope: scopeOf(inputs), passed, title: `Found ${outcomeText(results)}`, summary, findings };
    for await (const posted of postCheckRun(api, check)) unposted.delete(posted);
  } catch (error) {
    log.warn(`Cannot post the check run. ${explain(error, 'checks: write')}`);
  }
  return [...unposted];
}

async function comment({ results, comparisons, checkout, markdown }: Outcome, inputs: Inputs, log: Log): Promise<void> {
  const { pullRequest, headSha } = proposal() ?? {};
  if (pullRequest === undefined || headSha === undefined) {
    log.info("No comment was written, since this run's event names no pull request.");
    return;
  }
  const changes = changesMarkdown(comparisons, checkout, COMMENT_CHANGES_BYTES);
  const mostBytes = COMMENT_PART_BYTES - Buffer.byteLength(changes);
  const text = `${markdownOverview(results, { ...markdown, mostBytes })}${changes}\nThe ${link("run's summary", runUrl())} has the details for ${shortSha(headSha)}.`;
  try {
    const part = { pullRequest, headSha, scope: scopeOf(inputs), text };
    if (await keepComment(connect(inputs.token, log), part)) return;
    log.info(`The comment was left alone, since the pull request has moved on from ${shortSha(headSha)}.`);
  } catch (error) {
    log.warn(`Cannot write the comment. ${explain(error, 'pull-requests: write')}`);
  }
}

function mismatchWarning(mismatch: string): string {
  const { eventName } = context;
  const cure = runsOnDefaultBranch()
    ? `This event checks out the default branch. Use "on: pull_request". A "ref" for actions/checkout helps only with the repository's own branches: it refuses a fork's code, since this event has a token that can write.`
    : 'Leave out "ref" in actions/checkout, or run this step before the one that changes the commit.';
  const proposed = shortSha(proposal()?.headSha ?? '');
  return `This ${eventName} run is about ${proposed}, but the step read ${mismatch}. Its result says nothing of ${proposed}, so no check run, comment or annotation was posted. ${cure}`;
}

/** Call it last, since the step's own errors and warnings use up annotations too. */
export async function reportOnCommit(outcome: Outcome, inputs: Inputs, log: Log): Promise<void> {
  const { results, checkout, verdict } = outcome;
  // Under pull_request_target the job's own mark passes for a verdict. Elsewhere another commit may be read on purpose.
  if (checkout.mismatch && (inputs.checkRun || inputs.comment || context.eventName === 'pull_request_target')) {
    log.warn(mismatchWarning(checkout.mismatch));
    return annotate([], verdict, inputs.token, log);
  }
  const unposted = inputs.checkRun ? await checkRun(outcome, inputs, log) : locate(results);
  if (inputs.comment) await comment(outcome, inputs, log);
  return annotate(unposted, verdict, inputs.token, log);
}
