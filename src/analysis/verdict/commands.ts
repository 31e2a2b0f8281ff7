// Makes the entries of a trace into the same commands and actions as a script that is read, each with its status and output.
import type { SyntaxNode } from 'unbash';
import { HOOK_WORKING_DIR } from '../../adm/folders';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import type { HookRun, TraceEntry } from '../../package/rehearsal-record';
import { actionsOf, commandFrom } from '../shell/commands/actions';
import { dockerCallOf, makesSomething } from '../shell/commands/docker';
import type { Surroundings } from '../shell/commands/recorder';
import { hasTrait } from '../shell/commands/table';
import type { Action, Command, Effect } from '../shell/effects';
import { isKnown } from '../shell/values/value';
import { Locator, type Located } from './locate';
import type { ReadEffects } from './read-effects';
import { branchesOn, handlingOf, isInSubstitution, isInWrapper, type Handling, type Site } from './sites';

export interface TracedCommand extends Located {
  /** Of its entry in the trace. */
  readonly index: number;
  readonly words: readonly string[];
  readonly assignments: readonly string[];
  /** Its name is empty for an assignment, and for a command that the shell gave up before it ran. */
  readonly command: Command;
  /** With those of its redirections. */
  readonly actions: readonly Action[];
  /** Where it starts a script of the package: what that does, as it was read. */
  readonly inner: readonly Effect[];
  /** It runs code that the trace does not show. */
  readonly isOpaque: boolean;
  /** The place to mark: its own, or the call of the function that only wraps it. */
  readonly at: Place;
  /** Absent where the trace does not tell. */
  status?: number;
  output: string;
  /** The script discards its errors, so its output is that of a rerun. */
  isSilenced?: boolean;
}

export interface Sources {
  readonly pkg: Package;
  readonly hookFile: string;
  readonly read: ReadEffects;
  readonly surroundings: Surroundings;
}

const BUILTINS = new Set(
  `. : alias break cd continue eval exit export false getopts let local read readonly return set shift source trap true
  ulimit umask unalias unset`.split(/\s+/),
);

/** How far back a late line of output is looked for. */
const RECENT = 30;

export const callersOf = ({ frame }: Located): Located[] =>
  frame?.caller ? [frame.caller, ...callersOf(frame.caller)] : [];

const placeToMark = ({ site, frame }: Located): Place | undefined =>
  (site && frame?.caller && isInWrapper(site) ? placeToMark(frame.caller) : undefined) ?? site?.at;

/** The innermost pipeline of several commands around it, and its own part of that. */
export function pipelineOf(site: Site | undefined): { parts: readonly SyntaxNode[]; part: SyntaxNode } | undefined {
  const index = site?.path.findIndex((node) => node.type === 'Pipeline' && node.commands.length > 1) ?? -1;
  const [part, pipeline] = [site?.path[index - 1], site?.path[index]];
  return part && pipeline?.type === 'Pipeline' ? { parts: pipeline.commands, part } : undefined;
}

/** The parts of each pipeline around the command, or around its calls, that come after its own. */
export const consumersOf = (located: Located): SyntaxNode[] =>
  [located, ...callersOf(located)].flatMap(({ site }) =>
    (site?.path ?? []).flatMap((node) =>
      node.type === 'Pipeline' ? node.commands.filter(({ pos }) => pos >= (site?.node.end ?? 0)) : [],
    ),
  );

/** Whether what it prints goes to another command or into a file. */
export const isOutputUsed = (one: TracedCommand): boolean =>
  consumersOf(one).length > 0 ||
  [one, ...callersOf(one)].some(({ site }) => site && isInSubstitution(site)) ||
  one.actions.some((action) => action.type === 'create' && !action.path.startsWith('/dev/'));

export const isUnder = (located: Located, node: SyntaxNode): boolean =>
  [located, ...callersOf(located)].some(({ site }) => site?.path.includes(node));

function traced(
  { hookFile, read, surroundings }: Sources,
  entry: TraceEntry,
  index: number,
  where: Located,
): TracedCommand {
  const site = where.isExact ? where.site : undefined;
  const asRead = site ? read.ofWords(site) : [];
  const at = placeToMark(where) ?? { file: hookFile };
  // Where two entries were mixed, the words as they were read stand in.
  const standIn = entry.isMixed ? asRead.find((effect) => effect.type === 'command' && !effect.via) : undefined;
  const command =
    standIn?.type === 'command'
      ? { ...standIn, cwd: isKnown(standIn.cwd) ? standIn.cwd : entry.cwd }
      : commandFrom(entry.words, at, entry.cwd);
  const words = standIn ? [command.program, ...command.args].map(({ value }) => value) : entry.words;
  const isProgram = command.name !== '' && !BUILTINS.has(command.name) && !where.enters;
  const own = isProgram ? actionsOf(command, surroundings) : [];
  const endsTrace = command.name === 'set' && words.some((word) => /^\+\w*x/.test(word));
  return Object.assign(where, {
    index,
    words,
    assignments: entry.assignments ?? [],
    command,
    actions: [...own, ...(site ? read.ofRedirections(site) : [])],
    inner: asRead.filter(({ via }) => via),
    isOpaque: endsTrace || (own.some(({ type }) => type === 'unseen') && !hasTrait(command.name, 'docker')),
    at,
    output: '',
  });
}

/** The $? of the next command is this one's status only where both run in one shell, and nothing lies between. */
function statusOf(
  one: TracedCommand,
  later: readonly TracedCommand[],
  statusAfter: (one?: TracedCommand) => number | undefined,
): number | undefined {
  const pipeline = pipelineOf(one.site);
  const isSibling = (other: TracedCommand): boolean =>
    pipeline?.parts.some((part) => part !== pipeline.part && isUnder(other, part)) ?? false;
  const [next, afterNext] = later.filter((other) => !other.isBackground && !isSibling(other));
  const leaves = (node: SyntaxNode | undefined): boolean => node !== undefined && !(next && isUnder(next, node));
  if (one.isBackground || one.enters || (pipeline?.part !== pipeline?.parts.at(-1) && leaves(pipeline?.part)))
    return undefined;
  const paths = [one, ...callersOf(one)].flatMap(({ site }) => (site ? [site] : []));
  const substitution = paths.flatMap(({ path }) => path).find(({ type }) => type === 'CommandExpansion');
  if (leaves(substitution) && next?.words.length !== 0) return undefined;
  const status = statusAfter(leaves(substitution) ? afterNext : next);
  const isNegated = paths.some(({ path }) =>
    path.some((node) => node.type === 'Pipeline' && node.prefixes.some(({ type }) => type === 'Negation')),
  );
  // An "if" whose condition fails has the status 0 itself.
  const isCondition = paths.some((site) => branchesOn(site).some(({ node }) => node.type !== 'AndOr' && leaves(node)));
  return isNegated || (isCondition && status === 0) ? undefined : status;
}

/** The command that printed a line: the one that it names, or else the one that ran at that time. */
function speakerOf(line: string, recent: readonly TracedCommand[]): TracedCommand | undefined {
  const current = recent.at(-1);
  const parts = pipelineOf(current?.site)?.parts ?? [];
  const running = recent.filter(
    (one) => one === current || one.isBackground || parts.some((part) => isUnder(one, part)),
  );
  const name = /^([\w.-]+): /.exec(line)?.[1];
  return (
    running.findLast(({ command }) => command.name === name) ??
    running.findLast((one) => !one.isBackground && !hasTrait(one.command.name, 'filter', 'prints')) ??
    current
  );
}

export function commandsOf(
  sources: Sources,
  { trace, status, output }: HookRun,
): { commands: TracedCommand[]; locator: Locator } {
  const locator = new Locator(sources.pkg, sources.hookFile);
  // The first entry is our own, which reads the hook.
  const hookPath = trace[0]?.words[1];
  if (hookPath === undefined) {
    const whole = traced(sources, { line: 0, lastStatus: 0, cwd: HOOK_WORKING_DIR, words: [] }, 0, {
      isExact: false,
      isBackground: false,
    });
    return { commands: [{ ...whole, isOpaque: true, status, output }], locator };
  }
  const commands: TracedCommand[] = [];
  const lastStatuses = new Map<TracedCommand, number>();
  const lines = new Map<TracedCommand, number>();
  for (const [index, entry] of trace.entries()) {
    if (index > 0) {
      const one = traced(
        sources,
        entry,
        index,
        locator.locate(entry, trace[index - 1], trace.slice(index + 1, index + RECENT)),
      );
      commands.push(one);
      lastStatuses.set(one, entry.lastStatus);
      lines.set(one, entry.line);
    }
    for (const row of entry.output?.split(/(?<=\n)/) ?? []) {
      const recent = commands.slice(-RECENT);
      const [, builtin, line] = row.startsWith(`${hookPath}: `)
        ? (/^\S+: (?:(\S+): )?line (\d+): /.exec(row) ?? [])
        : [];
      const isNamed = (one: TracedCommand): boolean =>
        lines.get(one) === Number(line) &&
        (one.command.name === builtin || row.includes(` ${one.command.program.value}: `));
      let speaker = line === undefined ? speakerOf(row, recent) : recent.findLast(isNamed);
      if (!speaker && line !== undefined) {
        // The shell does not trace a command that it cannot expand or redirect.
        const untraced = { ...entry, line: Number(line), words: [], assignments: [] };
        speaker = traced(sources, untraced, index, locator.locate({ ...untraced, isMixed: true }));
        commands.push(Object.assign(speaker, { status: 1 }));
      }
      if (speaker) speaker.output += row;
    }
  }
  const statusAfter = (next?: TracedCommand): number | undefined => (next ? lastStatuses.get(next) : status);
  for (const [at, one] of commands.entries())
    one.status ??= statusOf(one, commands.slice(at + 1, at + RECENT), statusAfter);
  return { commands, locator };
}

/** The command that gave the hook its status. That is none of its trap's, unless all went well until then. */
export function endingOf(commands: readonly TracedCommand[]): TracedCommand | undefined {
  const foreground = commands.filter(({ isBackground }) => !isBackground);
  const trap = foreground.findLastIndex(({ beginsTrap }) => beginsTrap);
  const [ending, last] = [foreground[trap - 1], foreground.at(-1)];
  return ending && !(ending.status === 0 && last?.status) ? ending : last;
}

/** How the script, or the first caller that cares, deals with the command's failure. */
export const handlingFor = (one: TracedCommand): Handling =>
  [one, ...callersOf(one)].map(({ site }) => (site ? handlingOf(site) : 'none')).find((how) => how !== 'none') ??
  'none';

export function changesSomething({ command, actions }: TracedCommand): boolean {
  const docker = dockerCallOf(command);
  return docker
    ? makesSomething(docker)
    : hasTrait(command.name, 'writes') || actions.some(({ type }) => type === 'create');
}
