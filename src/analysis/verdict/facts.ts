// One step of a record, made ready for the questions that the judge asks.
import { STANDARD_FOLDERS } from '../../adm/folders';
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import type { HookRun, RecordedStep, Snapshot } from '../../package/rehearsal-record';
import { isWithin } from '../../support/paths';
import { homeOf } from '../home';
import { isLog } from '../path-roles';
import { fileIn } from '../rehearsed/files';
import { isProbe } from '../shell/commands/kinds';
import { hasTrait } from '../shell/commands/table';
import { resolvePath } from '../shell/values/value';
import { commandsOf, type TracedCommand } from './commands';
import type { Locator } from './locate';
import { ReadEffects } from './read-effects';

export interface StepFacts {
  readonly pkg: Package;
  readonly step: RecordedStep;
  /** The sandbox's. */
  readonly processor: string;
  readonly commands: readonly TracedCommand[];
  /** Those of the rerun. */
  readonly repeated: readonly TracedCommand[];
  /** What the step added to log files. */
  readonly logged: string;
  readonly locator: Locator;
  readonly read: ReadEffects;
  /** Whether the NAS lacks a path or a program that the trace names, and the package has never made it. */
  isAbsent(name: string): boolean;
  /** Whether a path is known to be there. */
  exists(path: string): boolean;
}

function loggedBetween(pkg: Package, before: Snapshot | undefined, after: Snapshot): string {
  const added = after.files.map(({ path, text = '' }) => {
    const old = (before && fileIn(before, path)?.text) ?? '';
    return isLog(pkg, path) ? text.slice(text.startsWith(old) ? old.length : 0) : '';
  });
  return added.filter(Boolean).join('\n');
}

const speaksFreely = ({ isOpaque, command }: TracedCommand): boolean => isOpaque || !hasTrait(command.name, 'writes');

/** Gives each command that failed in silence what it said in the rerun, or in a log. */
function recoverErrors(commands: readonly TracedCommand[], repeated: readonly TracedCommand[], logged: string): void {
  // A small command speaks in its own name. Other words came from a process beside it.
  const hasSpoken = (one: TracedCommand): boolean =>
    one.output !== '' &&
    (speaksFreely(one) || one.output.includes(`${one.command.name}: `) || one.output.includes(': line '));
  const silent = commands.filter(
    (one) =>
      one.status !== 0 &&
      !one.isBackground &&
      !hasSpoken(one) &&
      !/^(|exit|return|false)$/.test(one.command.name) &&
      !isProbe(one.command) &&
      (hasTrait(one.command.name, 'writes') || !hasTrait(one.command.name, 'filter', 'prints')),
  );
  const echoed = new Set(
    commands.filter(({ command }) => hasTrait(command.name, 'prints')).map(({ words }) => words.slice(1).join(' ')),
  );
  const lines = logged
    .split('\n')
    .filter((line) => !echoed.has(line))
    .slice(-200);
  const last = silent.findLast(({ status }) => status);
  for (const one of silent) {
    const { site, status, command } = one;
    const again = site && repeated.find((other) => other.site === site && other.status === status)?.output;
    const isItsOwn = (line: string): boolean =>
      (line.startsWith(`${command.name}: `) || line.includes(`: ${command.program.value}: `)) &&
      (command.args.length === 0 || command.args.some(({ value }) => line.includes(value)) || one === last);
    const own = lines.filter(isItsOwn);
    one.isSilenced = Boolean(again);
    // What a daemon logs after it is not its error.
    const ownsLog =
      one === last &&
      speaksFreely(one) &&
      !commands.some((job) => job.isBackground && job.isOpaque && job.index > one.index);
    one.output = [again, own.join('\n'), ownsLog ? lines.join('\n') : ''].find(Boolean) ?? '';
  }
}

export function factsOf(
  { pkg, step, processor }: Pick<StepFacts, 'pkg' | 'step' | 'processor'>,
  run: HookRun,
  hookFile: string,
  before: Snapshot | undefined,
): StepFacts {
  const home = homeOf(pkg);
  const kindOf = (spelling: string): string | undefined => {
    const path = canonicalPath(spelling);
    const shipped = isWithin(path, home) ? pkg.tree.get(path.slice(home.length + 1)) : undefined;
    const isStandard = path === home || STANDARD_FOLDERS.includes(path) || /^\/share\/[^/]+$/.test(path);
    return (fileIn(step.after, path) ?? shipped)?.kind ?? (isStandard ? 'folder' : undefined);
  };
  const surroundings = {
    resolve: resolvePath,
    isFolder: (path: string): boolean => kindOf(path) === 'folder',
    isOwn: (path: string): boolean => isWithin(canonicalPath(path), home),
  };
  const sources = { pkg, hookFile, read: new ReadEffects(pkg, step), surroundings };
  const { commands, locator } = commandsOf(sources, run);
  const repeated = run.rerun ? commandsOf(sources, run.rerun).commands : [];
  const logged = loggedBetween(pkg, before, step.after);
  recoverErrors(commands, repeated, logged);
  const [absent, named] = [new Set(run.absent), new Set(run.trace.flatMap(({ words }) => words))];
  const done = commands.filter(({ status }) => status === 0).flatMap(({ actions }) => actions);
  const made = new Set(done.flatMap((action) => (action.type === 'create' ? action.path : [])));
  const isAbsent = (name: string): boolean =>
    absent.has(name) && !made.has(name) && !(before && fileIn(before, canonicalPath(name)));
  const exists = (path: string): boolean =>
    !isAbsent(path) && (kindOf(path) !== undefined || made.has(path) || named.has(path));
  return { pkg, step, processor, commands, repeated, logged, locator, read: sources.read, isAbsent, exists };
}
