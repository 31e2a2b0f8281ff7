// The check run and the comment. Neither can fail the step, since a fork's token may write neither.
import { locate } from '../report/location';
import { markdownOverview, markdownReport, type MarkdownOptions } from '../report/markdown';
import { link } from '../report/markdown-text';
import type { PackageResult } from '../run/result';
import { between } from '../support/disk-paths';
import { connect } from './api';
import { explain } from './api-errors';
import { CHECK_SUMMARY_BYTES, postCheckRun } from './check-run';
import { COMMENT_PART_BYTES, keepComment } from './comment';
import { pullRequest, runUrl } from './context';
import type { Inputs } from './inputs';
import type { Log } from './log';

export interface Outcome {
  readonly results: readonly PackageResult[];
  readonly passed: boolean;
  readonly markdown: MarkdownOptions;
}

/** What sets this step apart from the other jobs of a matrix. */
function scopeOf({ paths, stamps }: Inputs): string {
  const folders = paths.map((path) => between('.', path));
  return [...folders, ...stamps.map(({ architecture }) => architecture)].filter(Boolean).join(', ');
}

export async function checkRun({ results, passed, markdown }: Outcome, inputs: Inputs, log: Log): Promise<void> {
  const summary = markdownReport(results, { ...markdown, mostBytes: CHECK_SUMMARY_BYTES });
  try {
    await postCheckRun(connect(inputs.token, log), {
      scope: scopeOf(inputs),
      passed,
      summary,
      findings: locate(results),
    });
  } catch (error) {
    log.warn(`Cannot post the check run. ${explain(error, 'checks: write')}`);
  }
}

export async function comment({ results, markdown }: Outcome, inputs: Inputs, log: Log): Promise<void> {
  const request = pullRequest();
  if (!request) {
    log.info('No comment was written, since no pull request started this run.');
    return;
  }
  const overview = markdownOverview(results, { ...markdown, mostBytes: COMMENT_PART_BYTES });
  const text = `${overview}\nThe ${link("run's summary", runUrl())} has the details for ${request.headSha.slice(0, 7)}.`;
  try {
    await keepComment(connect(inputs.token, log), request, scopeOf(inputs), text);
  } catch (error) {
    log.warn(`Cannot write the comment. ${explain(error, 'pull-requests: write')}`);
  }
}
