// Why a start has not brought the app up.
import type { Package } from '../../package/package';
import type { NasProcess, RecordedStep } from '../../package/rehearsal-record';
import { nameOf } from '../../support/paths';
import { isRegistered } from '../config/values';
import { isPidFile, isRunning, listenersOf, runningContainers, silentIconPort } from '../rehearsed/running';
import { dockerCallOf, makesSomething } from '../shell/commands/docker';
import { isProbe } from '../shell/commands/kinds';
import { hasTrait } from '../shell/commands/table';
import type { Blame } from './blame';
import { asEdge, firstOf, lack, type Cause } from './causes';
import { handlingFor, type TracedCommand } from './commands';
import { lastWordsIn, withoutPlace } from './last-words';

const isDetached = ({ isBackground, command }: TracedCommand): boolean =>
  isBackground || command.wrappers.includes('start-stop-daemon');

/** The commands that may have started the app. Those in the background are the likelier. */
export function launchesAmong(commands: readonly TracedCommand[]): TracedCommand[] {
  const programs = commands.filter((one) => {
    const docker = dockerCallOf(one.command);
    return docker ? makesSomething(docker) : one.isOpaque && !isProbe(one.command);
  });
  const detached = programs.filter(isDetached);
  const needed = programs.filter((one) => handlingFor(one) !== 'ignored');
  return [detached, needed].find(({ length }) => length > 0) ?? programs;
}

/** All that was printed from the launch on, but for what the script and its small commands said. */
export function printedByDaemon(commands: readonly TracedCommand[]): string {
  const [first] = launchesAmong(commands);
  const later = commands.filter(({ index }) => first !== undefined && index >= first.index);
  const isScripts = (line: string, { command, words, isOpaque, status }: TracedCommand): boolean =>
    !isOpaque &&
    (Boolean(status) ||
      isProbe(command) ||
      line.startsWith(`${command.name}: `) ||
      (withoutPlace(line) !== line && line.includes(`: ${command.name}: line `)) ||
      (hasTrait(command.name, 'prints') && words.join(' ').includes(line.trim())));
  const isAnswer = ({ command }: TracedCommand): boolean =>
    hasTrait(command.name, 'filter', 'finds-processes', 'finds-ports');
  return later
    .flatMap((one) =>
      isAnswer(one) && one !== later.at(-1) ? [] : one.output.split('\n').filter((line) => !isScripts(line, one)),
    )
    .join('\n');
}

/** The first of these that is not empty. */
export const lastWordsAmong = (texts: readonly string[]): string[] =>
  texts.map(lastWordsIn).find(({ length }) => length > 0) ?? [];

/** A program that ends well in the foreground may only be a helper. */
export const hasLaunched = (commands: readonly TracedCommand[]): boolean =>
  launchesAmong(commands).some((one) => isDetached(one) || !one.isOpaque || Boolean(one.status));

/** Whether the app was launched, and nothing is left of it but the scripts that wait for it or restart it. */
export function isDead({ after, run }: RecordedStep, commands: readonly TracedCommand[]): boolean {
  const isScript = ({ command }: NasProcess): boolean =>
    hasTrait(nameOf(command.split(' ')[0] ?? ''), 'shell', 'waits');
  const isLeft = runningContainers(after).length + after.listeners.length > 0 || !after.processes.every(isScript);
  const wasUp = after.files.some(isPidFile) || (run?.listened ?? []).length > 0;
  return (hasLaunched(commands) || (wasUp && launchesAmong(commands).length > 0)) && !isLeft;
}

export function causeOfAbsence(
  pkg: Package,
  { after, run }: RecordedStep,
  commands: readonly TracedCommand[],
  blame: Blame,
  lastWords: readonly string[],
): Cause | undefined {
  const launches = launchesAmong(commands);
  const port = silentIconPort(pkg, after);
  // An app that listens, only in the wrong place, has come up whatever it could not reach.
  const isUp =
    runningContainers(after).length > 0 ||
    listenersOf(after).some(
      (one) => one.protocol === 'tcp' && (one.port === port || !isRegistered(pkg, one.port, 'tcp')),
    );
  const given = launches.map((one) => asEdge(blame.dataOf(one))).find((edge) => edge && !edge.isAnswer);
  if (isUp) return given ?? blame.work.skippedLaunch;
  const ends = launches.map((one) =>
    hasTrait(one.command.name, 'docker')
      ? blame.causes.get(one)
      : blame.causeOfEnd(one, isRunning(after) && !run?.listened?.length ? [] : lastWords),
  );
  const [launch] = launches;
  const slow =
    run?.wasBusy && launch
      ? { type: 'edge' as const, at: launch.at, ...lack('The app was still busy when the wait for it ended.', 'time') }
      : undefined;
  const hasDied = launches.some(({ isBackground }) => isBackground) && lastWords.length > 0;
  return firstOf([
    ...ends,
    slow,
    hasDied ? undefined : blame.work.skippedLaunch,
    launch ? undefined : blame.work.skippedProgram,
  ]);
}
