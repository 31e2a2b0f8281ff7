// Why a start has not brought the app up.
import { CRONTABS_DIR } from '../../adm/identity';
import type { Package } from '../../package/package';
import type { NasProcess, RecordedStep, Snapshot } from '../../package/rehearsal-record';
import { nameOf, parentOf } from '../../support/paths';
import { iconPorts, isRegistered, registeredPorts } from '../config/values';
import { roleOf } from '../path-roles';
import { isPidFile, isRunning, listenersOf, runningContainers, silentIconPort } from '../rehearsed/running';
import { isProbe } from '../shell/commands/kinds';
import { hasTrait } from '../shell/commands/table';
import type { Command } from '../shell/effects';
import { effectsIn } from '../shell/life-cycle';
import type { Blame } from './blame';
import { asEdge, edgeAt, firstOf, lack, unlessWeak, type Cause, type Edge } from './causes';
import { type TracedCommand } from './commands';
import type { StepFacts } from './facts';
import { SAYS_ERROR } from './last-words';
import { hasLaunched, launchesAmong } from './launches';
import { siteAt } from './sites';

/** Whether a start that launched nothing may have meant that: it says why, or leaves the work to a service of ADM. */
function mayBeDeliberate({ pkg, commands, step }: StepFacts): boolean {
  const firstTest = commands.findIndex(({ command, at }) => isProbe(command) && at.start !== undefined);
  const explains = firstTest >= 0 && commands.slice(firstTest).some(({ command }) => hasTrait(command.name, 'prints'));
  const reachesOut = commands.some(
    ({ command, actions }) =>
      hasTrait(command.name, 'side-effects') ||
      actions.some(
        (action) => (action.type === 'create' || action.type === 'link') && roleOf(pkg, action.path) !== 'transient',
      ),
  );
  const hasDaemon = effectsIn(pkg, step.journey, step).some(({ type }) => type === 'unseen');
  const hasPrograms = pkg.tree.files.some(({ path }) => /^s?bin\//.test(path));
  return explains || reachesOut || !(hasDaemon || hasPrograms || step.after.docker.containers.length > 0);
}

const isScript = ({ command }: NasProcess): boolean => hasTrait(nameOf(command.split(' ')[0] ?? ''), 'shell', 'waits');

/** Whether scripts of the app run, and nothing shows that they restart, or wait for, a program that has died. */
function mayBeAtWork({ pkg, step, commands }: StepFacts, lastWords: readonly string[]): boolean {
  const isInLoop = ({ program }: Command): boolean =>
    siteAt(pkg.tree, program.at)?.path.some(({ type }) => type === 'While') ?? false;
  const restarts = launchesAmong(commands).some(
    ({ command, inner }) =>
      [command, ...inner.flatMap((one) => (one.type === 'unseen' && one.command) || [])].some(isInLoop) ||
      inner.some(({ via }) => via !== undefined && isInLoop(via)),
  );
  const hasComplained = lastWords.some((line) => SAYS_ERROR.test(line));
  return step.after.processes.length > 0 && !step.run?.listened?.length && !restarts && !hasComplained;
}

/** Whether nothing is left of the app but the scripts that wait for it or restart it, and that was not meant. */
export function isSureToBeDown(facts: StepFacts, lastWords: readonly string[]): boolean {
  const { after, run } = facts.step;
  if (runningContainers(after).length + after.listeners.length > 0 || !after.processes.every(isScript)) return false;
  if (launchesAmong(facts.commands).length === 0) return !mayBeDeliberate(facts);
  // With no port to serve, a job that ends with no complaint may have done its work.
  const hasPort = registeredPorts(facts.pkg).length + iconPorts(facts.pkg).length + (run?.listened ?? []).length > 0;
  if (!hasPort && run?.status === 0 && !lastWords.some((line) => SAYS_ERROR.test(line))) return false;
  if (mayBeAtWork(facts, lastWords)) return false;
  const isDaemon = ({ command }: TracedCommand): boolean => hasTrait(command.name, 'daemonizes');
  return (
    hasLaunched(facts.commands) ||
    facts.commands.some(isDaemon) ||
    after.files.some(isPidFile) ||
    (run?.listened ?? []).length > 0
  );
}

/** A start that launches nothing may leave that to a cron job. */
function cronJobEdge({ files }: Snapshot, commands: readonly TracedCommand[]): Edge | undefined {
  const last = commands.findLast(({ command }) => command.name === 'crontab');
  const hasJob = files.some(({ path }) => parentOf(path) === CRONTABS_DIR);
  return last && hasJob ? edgeAt(last, lack('It adds a cron job, and the sandbox runs none.')) : undefined;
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
    ...ends.map(unlessWeak),
    launch ? undefined : (blame.work.edge ?? cronJobEdge(after, commands)),
    slow,
    hasDied ? undefined : blame.work.skippedLaunch,
    launch ? undefined : blame.work.skippedProgram,
  ]);
}
