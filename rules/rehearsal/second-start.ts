import { fileIn } from '../../src/analysis/rehearsed/files';
import { daemonsAmong, isPidFile, runningContainers } from '../../src/analysis/rehearsed/running';
import { inHook, ownSteps, stepAt } from '../../src/analysis/rehearsed/steps';
import { leftRunning } from '../../src/analysis/rehearsed/stops';
import type { JudgedStep } from '../../src/analysis/verdict/judge';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { NasFile, Snapshot } from '../../src/package/rehearsal-record';
import { clip, quote } from '../../src/support/wording';
import { daemon, LAUNCH, made, ONCE, startStop, upAndDown } from './samples';
import { REHEARSED } from './wording';

const namesIn = (state: Snapshot): string[] => [
  ...daemonsAmong(state.processes).map(({ command }) => quote(command)),
  ...runningContainers(state).map(({ image }) => `container of ${image}`),
];

function harmOf(pkg: Package, first: JudgedStep, second: JudgedStep): string | undefined {
  const [before, after] = [namesIn(first.after), namesIn(second.after)];
  const copies = (names: readonly string[], name: string): number => names.filter((one) => one === name).length;
  const doubled = before.find((name) => copies(after, name) > copies(before, name));
  if (doubled) return `makes a second ${doubled}`;
  return second.trouble?.absence ? 'brings it down' : undefined;
}

/** The second daemon cannot get its port and ends, but stop then looks for that one. */
function losesTrack(pkg: Package): boolean {
  const [afterTwo, afterOne] = [stepAt(pkg, 'reboot', 'stop'), stepAt(pkg, 'uninstall', 'stop')];
  return (
    (afterTwo && afterOne && leftRunning(pkg, afterTwo).length > 0 && leftRunning(pkg, afterOne).length === 0) === true
  );
}

/** Whether a pid file that named a live process now names a dead one. */
function spoilsPidFile(first: JudgedStep, second: JudgedStep): boolean {
  const isLive = ({ processes }: Snapshot, file?: NasFile): boolean =>
    processes.some(({ pid }) => pid === Number(file?.text));
  return second.after.files
    .filter(isPidFile)
    .some((file) => isLive(second.after, fileIn(first.after, file.path)) && !isLive(second.after, file));
}

function adviceFor({ after }: JudgedStep): string {
  const isLive = ({ text }: NasFile): boolean => after.processes.some(({ pid }) => pid === Number(text));
  const path = after.files.filter(isPidFile).find(isLive)?.path;
  if (path === undefined)
    return 'Let start do nothing where the app is running. Keep its number in a pid file in /var/run, and test that with kill -0.';
  const test = `kill -0 "$(cat "${clip(path, 300)}" 2>/dev/null)" 2>/dev/null`;
  return `Let start do nothing where the app is running. Write this first in its branch:\nif ${test}; then exit 0; fi`;
}

const worker = (pid: number): Snapshot['processes'][number] => ({ pid, parent: 1, command: 'sleep 3600' });

const starting = (lines: readonly string[], again: Snapshot['processes']): Example => ({
  config: { 'adm-desktop': null, register: { port: null } },
  files: { ...daemon('exec sleep 3600'), ...startStop(...lines) },
  rehearsal: {
    ...upAndDown({ processes: [worker(20)], files: [made('/var/run/notes.pid', '20')] }),
    'install start again': { after: { processes: again } },
  },
});

export const secondStart: Rule = {
  id: 'rehearsal/second-start',
  severity: 'warning',
  summary: 'A start while the app runs makes a second daemon, or loses the first.',
  why: 'A user or another script may start an app that is running. Two daemons then share one set of files, or the pid file names one that has died, and stop no longer stops the app. Whether ADM itself starts an app twice is not known, so a second daemon that ends at once is a notice.',
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: { wrong: starting([LAUNCH], [worker(20), worker(30)]), right: starting([ONCE, LAUNCH], [worker(20)]) },
  *check(pkg): Iterable<Fault> {
    const [first, second] = [stepAt(pkg, 'install', 'start'), ownSteps(pkg).find(({ isRepeat }) => isRepeat)];
    if (first?.result?.outcome !== 'passed' || !second || second.edge) return;
    const harm = harmOf(pkg, first, second);
    const isLost = losesTrack(pkg);
    if (!harm && !isLost && !spoilsPidFile(first, second)) return;
    yield {
      at: inHook(pkg, 'start-stop.sh'),
      journeys: ['install'],
      severity: harm ? 'warning' : 'notice',
      problem: `A second start, while the app runs, ${harm ?? (isLost ? 'loses track of the daemon, which stop then leaves running' : 'launches it again, and leaves a dead pid in its pid file')}.`,
      advice: adviceFor(first),
    };
  },
};
