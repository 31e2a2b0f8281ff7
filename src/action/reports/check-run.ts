// Posts every finding through the Checks API.
import { randomUUID } from 'node:crypto';
import { columnsOf } from '../../report/github';
import { gravestFirst, locatedMessage, type Located } from '../../report/location';
import { clip } from '../../support/wording';
import { PAGE, type Api } from '../api/client';
import { runUrl } from '../links';

export const CHECK_SUMMARY_BYTES = 65_535;
const BATCH = 50;
/** A message may have 64 KB, and a character up to three bytes. */
const LONGEST_MESSAGE = 20_000;
const LEVELS = { error: 'failure', warning: 'warning', notice: 'notice' } as const;

export interface Check {
  readonly sha: string;
  /** Tells this step's check from those of other jobs, since GitHub shows only the latest of one name. */
  readonly scope: string;
  readonly passed: boolean;
  readonly title: string;
  readonly summary: string;
  readonly findings: readonly Located[];
}

interface Annotation {
  readonly path: string;
  readonly start_line: number;
  readonly end_line: number;
  readonly start_column?: number;
  readonly end_column?: number;
  readonly annotation_level: 'failure' | 'warning' | 'notice';
  readonly title: string;
  readonly message: string;
}

function annotationOf(located: Located): Annotation {
  const { finding, path, region } = located;
  const { first, last } = columnsOf(region);
  return {
    path,
    start_line: region?.line ?? 1,
    end_line: region?.endLine ?? 1,
    start_column: first,
    end_column: last,
    annotation_level: LEVELS[finding.severity],
    title: finding.rule,
    message: clip(locatedMessage(located), LONGEST_MESSAGE),
  };
}

/** Yields each finding once it is posted. */
export async function* postCheckRun(api: Api, check: Check): AsyncGenerator<Located> {
  const { sha, scope, passed, title, summary } = check;
  const { checks } = api.octokit.rest;
  const name = scope ? `asustor-apk (${clip(scope, 200)})` : 'asustor-apk';
  const findings = gravestFirst(check.findings);
  const annotations = findings.map(annotationOf);
  const output = { title, summary };
  const external_id = randomUUID();

  const { id } = await api.retrying(async (isRetry) => {
    if (isRetry) {
      const query = { ...api.repo, ...PAGE, ref: sha, check_name: name };
      // A check that is posted twice is better than none.
      const listed = await checks.listForRef(query).catch(() => undefined);
      const made = listed?.data.check_runs.find((run) => run.external_id === external_id);
      if (made) return made;
    }
    // It is complete from the start, so that a later fault cannot leave it running for ever.
    const created = await checks.create({
      ...api.repo,
      name,
      external_id,
      head_sha: sha,
      details_url: runUrl(),
      status: 'completed',
      conclusion: passed ? 'success' : 'failure',
      output: { ...output, annotations: annotations.slice(0, BATCH) },
    });
    return created.data;
  });
  yield* findings.slice(0, BATCH);

  const run = { ...api.repo, check_run_id: id };
  for (let sent = BATCH; sent < annotations.length; sent += BATCH) {
    await api.retrying(async (isRetry) => {
      // Each update appends, so a batch that arrived must not be sent again.
      const state = isRetry ? await checks.get(run).catch(() => undefined) : undefined;
      if (state && state.data.output.annotations_count > sent) return;
      await checks.update({ ...run, output: { ...output, annotations: annotations.slice(sent, sent + BATCH) } });
    });
    yield* findings.slice(sent, sent + BATCH);
  }
}
