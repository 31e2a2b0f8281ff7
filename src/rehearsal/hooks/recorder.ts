// Runs a hook, waits for what it set going, and records all that can be seen of it. It judges nothing.
import { PATH_FOLDERS } from '../../adm/commands';
import { namesIn } from '../../analysis/verdict/names';
import type { HookRun, Snapshot } from '../../package/rehearsal-record';
import type { Nas } from '../nas/nas';
import { LOUD_DEVICES } from '../sandbox/kit';
import { commandLine, SandboxEnded } from '../sandbox/shell';
import { callHook, writePrelude, type Call } from './call';
import { EventLog } from './events';
import type { Trace } from './trace';
import { activityOf } from './waiting';

/** Waits for the app once its hook has ended. */
export type Wait = () => Promise<Partial<HookRun>>;

const MOST_NAMES = 2000;

export class Recorder {
  private calls = 0;

  constructor(private readonly nas: Nas) {
    writePrelude(nas);
  }

  async snapshot(): Promise<Snapshot> {
    const { processes, listeners, docker } = activityOf(this.nas);
    return { processes, listeners, docker, files: this.nas.foreign.ownFiles(await this.nas.files.changes()) };
  }

  /** Where the sandbox ends meanwhile, the run has no status, and the reason as its last event. */
  async run(call: Call, timeoutSeconds: number, wait?: Wait): Promise<HookRun> {
    const { nas } = this;
    const [id, log, began] = [++this.calls, new EventLog(nas), performance.now()];
    const elapsed = (): number => Math.round(performance.now() - began) / 1000;
    const { variables } = call;
    try {
      const status = await callHook(nas, call, id, timeoutSeconds);
      const seconds = elapsed();
      const waited = status === undefined ? { wasBusy: activityOf(nas).isBusy } : await wait?.();
      const trace = log.close(id);
      return { status, seconds, variables, ...trace, ...waited, absent: await this.absentOf(trace) };
    } catch (error) {
      const { trace, events, output } = log.close(id);
      if (!(error instanceof SandboxEnded)) throw error;
      const end = { kind: 'limit', reason: error.message, position: trace.length } as const;
      return { seconds: elapsed(), variables, trace, events: [...events, end], output, absent: [] };
    }
  }

  /** Scripts often discard what a program says. This run is given a /dev/null that leads to us, and is then ended. */
  async rerun(call: Call, timeoutSeconds: number, wait?: Wait): Promise<HookRun> {
    const { boot } = this.nas.sandbox;
    const running = new Set(boot.processes().map(({ pid }) => pid));
    await boot.side.run(`mv /dev /.dev && ln -s ${LOUD_DEVICES} /dev`);
    const run = await this.run(call, timeoutSeconds, wait);
    await boot.kill(boot.processes().filter(({ pid }) => !running.has(pid)));
    await boot.side.run('rm /dev && mv /.dev /dev');
    return run;
  }

  private async absentOf(trace: Trace): Promise<string[]> {
    const names = namesIn(trace).slice(-MOST_NAMES);
    const test = `case $name in /*) [ -e "$name" ] ;; *) PATH=${PATH_FOLDERS.join(':')} command -v -- "$name" ;; esac`;
    const { text } = await this.nas.sandbox.boot.side.run(
      `for name in ${commandLine(names)}; do if ${test} >&2; then printf 1; else printf 0; fi; done`,
    );
    return names.filter((_, index) => text[index] === '0');
  }
}
