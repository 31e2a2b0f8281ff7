// The verdict on a run of the author's seed or check. They are written for the sandbox, so a path or a program
// that it lacks is no excuse for them.
import { canonicalPath } from '../../adm/spelling';
import { memoryFile } from '../../package/entry';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import type { AuthorScript, EdgeEvent, HookRun, RecordedStep, ScriptRun } from '../../package/rehearsal-record';
import { Tree } from '../../package/tree';
import { isWithin } from '../../support/paths';
import { count } from '../../support/wording';
import { homeOf } from '../home';
import { runningContainers } from '../rehearsed/running';
import { hasUnrunCode, isUncertain } from '../rehearsed/steps';
import { hasTrait } from '../shell/commands/table';
import { scriptOf, type Script } from '../shell/script';
import { resolvePath } from '../shell/values/value';
import type { Edge } from './causes';
import { commandsOf, endingOf, handlingFor, pipelineOf, type TracedCommand } from './commands';
import { eventsByCommand } from './events';
import type { JudgedStep } from './judge';
import { pathsNamedBy } from './names';
import { ReadEffects } from './read-effects';
import { edgeOfEvent, type Verdict } from './user-verdict';

/** Its own path may lie outside the package, so it is read under this one. */
const NAME = 'script.sh';

const fileOf = ({ text }: AuthorScript): ReturnType<typeof memoryFile> => memoryFile(NAME, Buffer.from(text));

export function parsedScript(script: AuthorScript): Script {
  const file = fileOf(script);
  return scriptOf(new Tree([file]), file);
}

function commandsIn(pkg: Package, script: AuthorScript, step: RecordedStep, run: HookRun): TracedCommand[] {
  const alone = { ...pkg, tree: new Tree([fileOf(script)]) };
  const isOwn = (path: string): boolean => isWithin(canonicalPath(path), homeOf(pkg));
  const surroundings = { resolve: resolvePath, isFolder: (): boolean => false, isOwn };
  return commandsOf({ pkg: alone, hookFile: NAME, read: new ReadEffects(alone, step), surroundings }, run).commands;
}

/** A daemon may use the network meanwhile, and a port where nothing listens is what a check is there to find. */
function isScriptsEdge({ kind, what }: EdgeEvent, one: TracedCommand, { after }: RecordedStep): boolean {
  if (handlingFor(one) === 'ignored') return false;
  if (kind === 'refused') return runningContainers(after).length > 0;
  const host = kind === 'network' ? /[\w-]+(\.[\w-]+)+/.exec(what ?? '')?.[0] : undefined;
  return host === undefined || one.words.some((word) => word.includes(host));
}

/** Whether the commands that failed only looked at files which are there, and which no edge has touched. */
function restsOnSureFiles(
  pkg: Package,
  last: readonly TracedCommand[],
  run: HookRun,
  before: readonly JudgedStep[],
): boolean {
  const step = before.at(-1);
  const paths = last.flatMap(({ command }) => pathsNamedBy(command));
  const asksMore = ({ isOpaque, command }: TracedCommand): boolean =>
    isOpaque || hasTrait(command.name, 'client', 'docker', 'finds-processes', 'finds-ports');
  const isSure = (path: string): boolean =>
    step !== undefined && !run.absent.includes(path) && !isUncertain(step, path);
  return paths.length > 0 && paths.every(isSure) && !last.some(asksMore) && !hasUnrunCode(pkg, before);
}

/** `before` are the steps of its NAS so far, and `doubt` the first edge that left one of them unsettled. */
export function judgeScript(
  pkg: Package,
  script: AuthorScript,
  { run }: ScriptRun,
  before: readonly JudgedStep[],
  doubt: Edge | undefined,
): Verdict {
  const last = before.at(-1);
  if (!last) return { outcome: 'skipped' };
  const step = { ...last, run };
  const commands = commandsIn(pkg, script, step, run);
  const inScript = (one?: TracedCommand): Place => ({ ...one?.at, file: script.path });
  const ending = endingOf(commands);
  const met = [...eventsByCommand(pkg, step, commands)].flatMap(([one, events]) =>
    events.filter((event) => isScriptsEdge(event, one, step)).map((event) => edgeOfEvent(event, inScript(one))),
  );
  const limit = run.status === undefined ? run.events.findLast(({ kind }) => kind === 'limit') : undefined;
  const seen = { status: run.status, seconds: run.seconds, output: run.output };
  // A stand-in may answer with a success that proves nothing.
  const own = met[0] ?? (limit && edgeOfEvent(limit, inScript(ending)));
  if (own) return { ...seen, outcome: 'inconclusive', reason: own.reason, edge: own };
  if (run.status === 0) return { ...seen, outcome: 'passed' };
  const failing =
    commands.findLast(
      (one) => one.index <= (ending?.index ?? 0) && Boolean(one.status) && one.command.name !== 'exit',
    ) ?? ending;
  const isBeside = (one: TracedCommand): boolean =>
    one === failing || (pipelineOf(failing?.site)?.parts ?? []).some((part) => one.site?.path.includes(part));
  if (doubt && !restsOnSureFiles(pkg, commands.filter(isBeside), run, before))
    return { ...seen, outcome: 'inconclusive', reason: doubt.reason, edge: doubt };
  const reason =
    run.status === undefined
      ? `It had not ended after ${count(Math.round(run.seconds), 'second')}.`
      : `It exited with ${run.status}.`;
  const isOneLine =
    failing?.site && ending?.site && !script.text.slice(failing.at.start, ending.at.start).includes('\n');
  return { ...seen, outcome: 'failed', reason, at: inScript(isOneLine ? failing : ending) };
}
