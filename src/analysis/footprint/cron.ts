// The cron jobs that scripts add.
import { CRONTABS_DIR } from '../../adm/identity';
import { usualPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import { placeKey } from '../../package/place';
import { groupBy } from '../../support/collections';
import { nameOf, parentOf } from '../../support/paths';
import { hasTrait, optionsOf } from '../shell/commands/table';
import { ofType } from '../shell/effects';
import { shellOf } from '../shell/life-cycle';
import type { Document } from '../shell/values/document';
import { resolvePath } from '../shell/values/value';
import { hookEffects } from './facts';
import type { Evidence } from './item';
import { changesOf } from './paths';

/** A line that starts with a schedule, which may have parts that are not known. */
const JOB = /^[ \t]*(@[a-z]+|[\d*\ue000-\ue003]\S*([ \t]+\S+){4})[ \t]+\S.*/gm;

export const ownerOfTable = (path: string): string | undefined =>
  usualPath(parentOf(path)) === CRONTABS_DIR ? nameOf(path) : undefined;

/** In a table of the system's, each line names its user. */
export function jobsIn(table: Document | undefined, user: string | undefined): Evidence[] {
  if (!table) return [];
  return [...table.text.matchAll(JOB)].map(({ 0: line, index }) => ({
    kind: 'cron',
    what: line.trim().replace(/\s+/g, ' '),
    detail: user && `as ${user}`,
    at: table.locate(index, index + 1),
  }));
}

export function* cronJobs(pkg: Package): Generator<Evidence> {
  const changes = changesOf(pkg, hookEffects(pkg));
  const writes = ofType(changes, 'create');
  const byPath = groupBy(writes, ({ path }) => path);
  const read = new Set<string>();
  /** A file is read once, however often it is installed. */
  const jobsOfFile = (path: string, user: string | undefined): Evidence[] => {
    if (read.has(path)) return [];
    read.add(path);
    const tables = byPath.get(path)?.map(({ content }) => content) ?? [shellOf(pkg).contentAt(path)];
    return tables.flatMap((table) => jobsIn(table, user));
  };
  for (const { path, content, from } of writes) {
    const user = ownerOfTable(path);
    if (user === undefined && !/\/etc\/cron(tab$|\.d\/)/.test(path)) continue;
    yield* from === undefined ? jobsIn(content, user) : jobsOfFile(from, user);
  }
  for (const { path, arg } of ofType(changes, 'edit')) {
    const user = ownerOfTable(path);
    if (user !== undefined) yield { kind: 'cron', what: `the jobs of ${user}`, detail: 'changed', at: arg.at };
  }
  const commands = ofType(hookEffects(pkg), 'command').filter(({ name }) => hasTrait(name, 'schedules'));
  // An install and an upgrade run the same lines.
  for (const calls of groupBy(commands, ({ program: { at } }) => placeKey(at)).values()) {
    const [options, { user: caller, program }] = [optionsOf(calls[0]), calls[0]];
    const user = options.get('-u')?.value ?? caller;
    const jobs = calls.flatMap((command) => {
      const file = optionsOf(command).operands[0]?.value ?? '-';
      return file === '-' ? jobsIn(command.stdin, user) : jobsOfFile(resolvePath(command.cwd, file), user);
    });
    const detail = options.has('-r') ? 'removed' : 'rewritten';
    if (jobs.length > 0) yield* jobs;
    else if (!options.has('-l')) yield { kind: 'cron', what: `the jobs of ${user}`, detail, at: program.at };
  }
}
