// The cron jobs that scripts add.
import { CRONTABS_DIR } from '../../adm/identity';
import { usualPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import { groupBy } from '../../support/collections';
import { nameOf, parentOf } from '../../support/paths';
import { hasTrait, optionsOf } from '../shell/commands/table';
import type { Command } from '../shell/effects';
import { shellOf } from '../shell/life-cycle';
import type { Document } from '../shell/values/document';
import { resolvePath } from '../shell/values/value';
import type { Evidence } from './item';
import { changesOf } from './paths';
import { reached } from './wording';

/** A line that starts with a schedule, which may have parts that are not known. */
const JOB = /^[ \t]*(@[a-z]+|[\d*\ue000-\ue003]\S*([ \t]+\S+){4})[ \t]+\S.*/gm;

export const isCronTable = (path: string): boolean =>
  usualPath(parentOf(path)) === CRONTABS_DIR || /\/etc\/cron(tab$|\.d\/)/.test(path);

/** The jobs among the lines of a crontab, as they are listed. */
export const jobsIn = (text: string): { job: string; start: number }[] =>
  [...text.matchAll(JOB)].map(({ 0: line, index }) => ({ job: line.trim().replace(/\s+/g, ' '), start: index }));

export const ownerOfTable = (path: string): string | undefined =>
  usualPath(parentOf(path)) === CRONTABS_DIR ? `as ${nameOf(path)}` : undefined;

function jobs(contents: readonly (Document | undefined)[], detail?: string): Evidence[] {
  return contents.flatMap((content) =>
    content
      ? jobsIn(content.text).map(({ job, start }) => ({
          kind: 'cron',
          what: job,
          detail,
          at: content.locate(start, start + 1),
        }))
      : [],
  );
}

export function* cronJobs(pkg: Package): Generator<Evidence> {
  const writes = changesOf(pkg).filter((change) => change.type === 'create');
  const byPath = groupBy(writes, ({ path }) => path);
  const contentsAt = (path: string): (Document | undefined)[] =>
    byPath.get(path)?.map(({ content }) => content) ?? [shellOf(pkg).contentAt(path)];
  for (const { path, content, from } of writes.filter(({ path }) => isCronTable(path)))
    yield* jobs(from === undefined ? [content] : contentsAt(from), ownerOfTable(path));

  const commands: Command[] = reached(pkg, 'command').filter(({ name }) => hasTrait(name, 'schedules'));
  for (const command of commands) {
    const options = optionsOf(command);
    if (options.has('-l')) continue;
    const [user, [file], { at }] = [options.get('-u')?.value ?? command.user, options.operands, command.program];
    const contents = file && file.value !== '-' ? contentsAt(resolvePath(command.cwd, file.value)) : [command.stdin];
    const added = options.has('-r') ? [] : jobs(contents, `as ${user}`);
    yield* added.length > 0
      ? added
      : [
          {
            kind: 'cron' as const,
            what: `the jobs of ${user}`,
            detail: options.has('-r') ? 'removed' : 'rewritten',
            at,
          },
        ];
  }
}
