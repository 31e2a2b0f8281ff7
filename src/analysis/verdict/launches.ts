// The commands of a step that start a daemon, and what the daemon says.
import { listenersOf } from '../rehearsed/running';
import { dockerCallOf, makesSomething } from '../shell/commands/docker';
import { isProbe } from '../shell/commands/kinds';
import { hasTrait } from '../shell/commands/table';
import { ofType, type Command } from '../shell/effects';
import { handlingFor, type TracedCommand } from './commands';
import type { StepFacts } from './facts';
import { lastWordsAmong, withoutPlace } from './last-words';
import { isInBackground, siteAt } from './sites';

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
function printedByDaemon(commands: readonly TracedCommand[]): string {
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

/** A program that ends well in the foreground may only be a helper. */
export const hasLaunched = (commands: readonly TracedCommand[]): boolean =>
  launchesAmong(commands).some((one) => isDetached(one) || !one.isOpaque || Boolean(one.status));

export function daemonsLastWords({ pkg, commands, repeated, logged, step }: StepFacts): string[] {
  const launches = launchesAmong(commands);
  const hasDaemon = launches.some(({ isOpaque }) => isOpaque);
  // One that listens has not ended, and what it says is no error.
  if (!hasDaemon || listenersOf(step.after).some(({ protocol }) => protocol === 'tcp')) return [];
  // A job that the daemon's script leaves in the background may complain after the daemon has died.
  const inner = ofType(
    launches.flatMap((one) => one.inner),
    'command',
  );
  const isJob = ({ program }: Command): boolean => {
    const site = siteAt(pkg.tree, program.at);
    return site !== undefined && isInBackground(site);
  };
  const endsInProgram = inner.some((one) => one.wrappers.includes('exec') && !isJob(one));
  const jobs = inner.filter((one) => isJob(one) && (endsInProgram || hasTrait(one.name, 'client')));
  const isDaemons = (line: string): boolean => !jobs.some(({ name }) => withoutPlace(line).startsWith(`${name}: `));
  const texts = [printedByDaemon(repeated), printedByDaemon(commands), logged];
  return lastWordsAmong(texts.map((text) => text.split('\n').filter(isDaemons).join('\n')));
}
