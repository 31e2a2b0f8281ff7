// Runs a hook, waits for what it set going, and gathers all that can be seen of it.
import { isLog } from '../../analysis/path-roles';
import { siteOf } from '../../analysis/rehearsed/command-sites';
import { isDocker } from '../../analysis/rehearsed/docker';
import { fileIn } from '../../analysis/rehearsed/files';
import { isRunning, runningContainers } from '../../analysis/rehearsed/running';
import type { Package } from '../../package/package';
import type { Failure, NasState } from '../../package/rehearsal-record';
import { byteSize } from '../../support/wording';
import { EXEC_EDGE } from '../docker/refusals';
import type { Nas } from '../nas/nas';
import { LOUD_DEVICES } from '../sandbox/kit';
import { callHook, type Call } from './call';
import { doubt, edgeIn, edgesShown, excuse, notedEdges, type Edge, type Setting } from './edges';
import { callsOwnPort } from './neighbours';
import { failuresIn, readTrace, type Traced } from './trace';
import { activityOf, waitForStart, waitForStop } from './waiting';

export interface Patience {
  /** For the hook to end. */
  readonly hookSeconds: number;
  /** After that, for the app to come up or go. */
  readonly appSeconds: number;
}

export interface Observation {
  /** Absent where the hook did not end. */
  readonly status?: number;
  readonly seconds: number;
  /** What it printed, and then what it added to logs. */
  readonly said: string;
  readonly trace: readonly Traced[];
  /** Without those that an edge explains. */
  readonly failures: readonly Failure[];
  readonly edges: readonly Edge[];
  readonly after: NasState;
}

export async function stateOf(nas: Nas): Promise<NasState> {
  const { processes, listeners, docker } = activityOf(nas);
  return { processes, listeners, docker, files: await nas.files.changes() };
}

function loggedBetween(pkg: Package, before: NasState, after: NasState): string {
  const logs = after.files.filter(({ path }) => isLog(pkg, path));
  return logs
    .map(({ path, text = '' }) => {
      const old = fileIn(before, path)?.text ?? '';
      return text.startsWith(old) ? text.slice(old.length) : text;
    })
    .join('');
}

/** Every container is taken to be ready at once, so a hook that only asks whether it is goes on as on a NAS. */
function dockerEdges({ nas, pkg }: Setting, trace: readonly Traced[]): Edge[] {
  const execs = trace.filter((command) => isDocker(command, ['exec']));
  const onlyPolls = execs.length > 0 && execs.every((command) => siteOf(pkg, command)?.isPolled());
  return (nas.docker?.takeEdges() ?? []).map((reason) =>
    (onlyPolls && reason === EXEC_EDGE ? excuse : doubt)(`${reason.replace(/\.$/, '')}.`),
  );
}

function outsideEdges(
  { nas, pkg }: Setting,
  failedBefore: { unrouted: number; refused: number },
  { after, trace }: Pick<Observation, 'after' | 'trace'>,
): Edge[] {
  const { sandbox } = nas;
  const { unrouted, refused } = sandbox.boot.proc.networkFailures();
  const refuser =
    runningContainers(after).length > 0
      ? 'its container, and the rehearsal runs no image'
      : 'a service that the sandbox does not run';
  const callsDeadApp = (): boolean => !isRunning(after) && callsOwnPort(pkg, trace);
  return [
    ...notedEdges(sandbox.take('notes')),
    ...(unrouted > failedBefore.unrouted ? [doubt('It uses the network, and the sandbox has none.')] : []),
    ...(sandbox.isFull() ? [doubt(`It fills the sandbox's disk of ${byteSize(sandbox.limits.diskBytes)}.`)] : []),
    ...(refused > failedBefore.refused && !callsDeadApp() ? [excuse(`It calls ${refuser}.`)] : []),
  ];
}

export async function observe(
  setting: Setting,
  call: Call,
  before: NasState,
  patience: Patience,
): Promise<Observation> {
  const { nas, pkg, cue } = setting;
  const { sandbox } = nas;
  const failedBefore = sandbox.boot.proc.networkFailures();
  const running = sandbox.boot.processes();
  // What came since the last step is not this one's.
  for (const pipe of ['output', 'trace'] as const) sandbox.take(pipe);
  const began = performance.now();
  const status = await callHook(nas, call, patience.hookSeconds);
  const seconds = Math.round(performance.now() - began) / 1000;
  const traced = sandbox.take('trace');
  const isSlow = status !== undefined && cue.action === 'start' && (await waitForStart(nas, pkg, patience.appSeconds));
  if (status !== undefined && cue.action === 'stop') await waitForStop(nas, running, patience.appSeconds);
  const after = await stateOf(nas);
  // A command that was sent to the background may be traced after its hook has ended.
  const trace = readTrace(pkg, call.script.path, traced + (status === 0 ? sandbox.take('trace') : ''), status);
  const said = sandbox.take('output') + loggedBetween(pkg, before, after);
  const waitsForImage = status === undefined && runningContainers(after).length > 0;
  const edges = [
    ...outsideEdges(setting, failedBefore, { after, trace }),
    ...dockerEdges(setting, trace),
    ...edgesShown(setting, said, trace),
    ...(isSlow ? [excuse(`The app was still busy ${patience.appSeconds} seconds after its start.`)] : []),
    ...(waitsForImage ? [excuse('It may wait for its container, and the rehearsal runs no image.')] : []),
  ];
  const failures = failuresIn(pkg, { file: call.script.path, path: call.path }, trace, said);
  return {
    status,
    seconds,
    said,
    trace,
    edges,
    after,
    failures: failures.filter(({ message }) => !edgeIn(setting, message)),
  };
}

/** Most starts discard what their daemon says. This one is given a /dev/null that leads to us, and is then undone. */
export async function overhear(
  setting: Setting,
  call: Call,
  before: NasState,
  patience: Patience,
): Promise<Observation> {
  const { nas } = setting;
  const { side } = nas.sandbox.boot;
  await side.run(`mv /dev /.dev && ln -s ${LOUD_DEVICES} /dev`);
  const heard = await observe(setting, call, before, patience);
  await nas.sandbox.boot.kill(heard.after.processes);
  await side.run('rm /dev && mv /.dev /dev');
  return heard;
}
