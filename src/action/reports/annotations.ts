// Spends the step's few annotations on the findings that matter most.
import { annotationCommand, workflowCommand } from '../../report/github';
import type { Located } from '../../report/location';
import { parentOf } from '../../support/paths';
import { SEVERITIES } from '../../support/severity';
import { count } from '../../support/wording';
import { connect, PAGE } from '../api/client';
import { explain } from '../api/advice';
import { proposal } from '../context';
import type { Log } from '../log';

/** The files that the pull request changes, and the folders that hold them. Empty where that cannot be learned. */
async function changedPaths(token: string | undefined, log: Log): Promise<Set<string>> {
  const changed = new Set<string>();
  const pull_number = proposal()?.pullRequest;
  if (pull_number === undefined) return changed;
  try {
    const api = connect(token, log);
    const query = { ...api.repo, ...PAGE, pull_number };
    for (const { filename } of await api.retrying(() =>
      api.octokit.paginate(api.octokit.rest.pulls.listFiles, query),
    )) {
      for (let path = filename; path !== ''; path = parentOf(path)) changed.add(path);
    }
  } catch (error) {
    log.info(`The changed files do not get their annotations first. ${explain(error, 'pull-requests: read')}`);
  }
  return changed;
}

/** Changed files come first. Then each rule of each package gets one before any gets a second. */
function byUse(findings: readonly Located[], changed: ReadonlySet<string>): Located[] {
  const seen = new Map<string, number>();
  return findings
    .map((located) => {
      const isChanged = changed.has(located.path);
      const kind = [isChanged, located.finding.rule, located.result.path].join();
      const repeat = seen.get(kind) ?? 0;
      seen.set(kind, repeat + 1);
      return { located, isChanged, repeat };
    })
    .sort((a, b) => Number(b.isChanged) - Number(a.isChanged) || a.repeat - b.repeat)
    .map(({ located }) => located);
}

/** `verdict` says why the findings fail the step. */
export async function annotate(
  findings: readonly Located[],
  verdict: string | undefined,
  token: string | undefined,
  log: Log,
): Promise<void> {
  const levels = SEVERITIES.map((level) => ({
    level,
    all: findings.filter(({ finding }) => finding.severity === level),
    room: Math.max(0, log.room(level) - Number(level === 'error' && verdict !== undefined)),
  }));
  const rest = levels.reduce((sum, { all, room }) => sum + Math.max(0, all.length - room), 0);
  const changed = rest > 0 ? await changedPaths(token, log) : new Set<string>();
  for (const { level, all, room } of levels) {
    for (const located of byUse(all, changed).slice(0, room)) log.annotate(level, annotationCommand(located));
  }
  const more = `The log and the summary have ${count(rest, 'more finding')} than GitHub lets a step annotate.`;
  if (verdict) log.annotate('error', workflowCommand('error', rest > 0 ? `${verdict} ${more}` : verdict));
  else if (rest > 0) log.info(more);
}
