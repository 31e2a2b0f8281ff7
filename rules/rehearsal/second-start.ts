import { fileIn } from '../../src/analysis/rehearsed/files';
import { daemonsAmong, isPidFile, runningContainers } from '../../src/analysis/rehearsed/running';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { NasFile, NasState, Scene } from '../../src/package/rehearsal-record';
import { quote } from '../../src/support/wording';
import { leftRunning } from './observations';
import { daemon, LAUNCH, ONCE, startStop, upAndDown } from './samples';
import { inHook, REHEARSED, sceneAt, settledScenes } from './scenes';

const namesIn = (state: NasState): string[] => [
  ...daemonsAmong(state.processes).map(({ command }) => quote(command)),
  ...runningContainers(state).map(({ image }) => `container of ${image}`),
];

function harmOf(pkg: Package, first: Scene, second: Scene): string | undefined {
  const [before, after] = [namesIn(first.after), namesIn(second.after)];
  const copies = (names: readonly string[], name: string): number => names.filter((one) => one === name).length;
  const doubled = before.find((name) => copies(after, name) > copies(before, name));
  if (doubled) return `makes a second ${doubled}`;
  if (first.step?.outcome === 'passed' && second.step?.outcome === 'failed' && second.step.status !== undefined)
    return 'brings it down';
  const [afterTwo, afterOne] = [sceneAt(pkg, 'reboot', 'stop'), sceneAt(pkg, 'uninstall', 'stop')];
  const isLost =
    afterTwo && afterOne && leftRunning(pkg, afterTwo).length > 0 && leftRunning(pkg, afterOne).length === 0;
  return isLost ? 'loses track of the daemon, which stop then leaves running' : undefined;
}

/** Whether a pid file that named a live process now names a dead one. */
function spoilsPidFile(first: Scene, second: Scene): boolean {
  const isLive = ({ processes }: NasState, file?: NasFile): boolean =>
    processes.some(({ pid }) => pid === Number(file?.text));
  return second.after.files
    .filter(isPidFile)
    .some((file) => isLive(second.after, fileIn(first.after, file.path)) && !isLive(second.after, file));
}

const worker = (pid: number): NasState['processes'][number] => ({ pid, parent: 1, command: 'sleep 3600' });

const starting = (lines: readonly string[], again: NasState['processes']): Example => ({
  config: { 'adm-desktop': null, register: { port: null } },
  files: { ...daemon('exec sleep 3600'), ...startStop(...lines) },
  rehearsal: { ...upAndDown({ processes: [worker(20)] }), 'install start again': { after: { processes: again } } },
});

export const secondStart: Rule = {
  id: 'rehearsal/second-start',
  severity: 'warning',
  summary: 'A start while the app runs makes a second daemon, or loses the first.',
  why: 'A user or another script may start an app that is running. Two daemons then share one set of files, or the pid file names one that has died, and stop no longer stops the app. Where stop finds the daemon all the same, it is a notice.',
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: { wrong: starting([LAUNCH], [worker(20), worker(30)]), right: starting([ONCE, LAUNCH], [worker(20)]) },
  *check(pkg): Iterable<Fault> {
    const [first, second] = [sceneAt(pkg, 'install', 'start'), settledScenes(pkg).find(({ isRepeat }) => isRepeat)];
    if (!first || !second) return;
    const harm = harmOf(pkg, first, second);
    if (!harm && !spoilsPidFile(first, second)) return;
    yield {
      at: inHook(pkg, 'start-stop.sh'),
      severity: harm ? 'warning' : 'notice',
      problem: `A second start, while the app runs, ${harm ?? 'launches it again, and leaves a dead pid in its pid file'}.`,
      advice:
        'Let start do nothing where the app is running, as in:\nif [ -f "$PID_FILE" ] && kill -0 "$(cat "$PID_FILE")" 2>/dev/null; then exit 0; fi',
    };
  },
};
