// What a user does between the journeys: a click on the icon, and the author's seed and check.
import type { Journey } from '../adm/life-cycle';
import { iconAddress, isWebApp } from '../analysis/config/icon';
import { fileIn } from '../analysis/rehearsed/files';
import { parsedScript } from '../analysis/verdict/scripts';
import type { Package } from '../package/package';
import type { Click, Rehearsal, ReportJourney, ScriptName, UserAct } from '../package/rehearsal-record';
import type { Call } from './hooks/call';
import { EventLog } from './hooks/events';
import { click } from './icon/click';
import { lacksPhp, withWebServer } from './icon/web-server';
import { Halt, type LifeOptions } from './life';
import type { Nas } from './nas/nas';
import { appCentralVariables } from './nas/variables';
import { KIT } from './sandbox/kit';
import { SandboxEnded } from './sandbox/shell';

export interface UserOptions extends Pick<LifeOptions, 'timeoutSeconds' | 'recorder' | 'onRun'> {
  readonly scripts: Rehearsal['scripts'];
  readonly onAct: (act: UserAct) => void;
}

const pathOf = (script: string): string => `${KIT}/${script}.sh`;

export class User {
  private hasGivenUp = false;

  constructor(
    private readonly nas: Nas,
    private readonly options: UserOptions,
  ) {
    // A package can fill the disk, so they are written before it runs.
    for (const [name, script] of Object.entries(options.scripts ?? {}))
      nas.sandbox.writeToKit(pathOf(name), script.text, 0o755);
  }

  /** What root makes meanwhile is the user's or the web server's, and says nothing of the package. */
  private async act<T>(pkg: Package, work: (readLog?: () => Promise<string>) => Promise<T>): Promise<T> {
    const { nas, options } = this;
    const before = await options.recorder.snapshot();
    const result = await (isWebApp(pkg) ? withWebServer(nas.sandbox, pkg, work) : work());
    const { files } = await options.recorder.snapshot();
    nas.foreign.addFiles(
      files
        .filter(({ path, uid, origin }) => origin === 'package' || (uid === 0 && !origin && !fileIn(before, path)))
        .filter(({ path }) => !fileIn(before, path)),
    );
    return result;
  }

  /** Only where something of the sandbox's listens: no container runs, and a silent port is a fault of the start. */
  async clickIcon(journey: Journey, pkg: Package): Promise<void> {
    const { nas } = this;
    const address = iconAddress(pkg);
    const isOpen = nas
      .listeners()
      .some(({ port, protocol, isLoopback }) => port === address?.port && protocol === 'tcp' && !isLoopback);
    if (!address || this.hasGivenUp || !(isOpen || isWebApp(pkg))) return;
    const ask = async (readLog?: () => Promise<string>): Promise<Omit<Click, 'name' | 'journey'>> => {
      if (lacksPhp(pkg) && pkg.tree.get('www/index.php')) return { events: [], lacksPhp: true };
      const log = new EventLog(nas);
      let answers;
      try {
        answers = await click(nas.sandbox, address, !readLog);
      } finally {
        answers = { ...answers, events: log.close(0).events };
      }
      return { ...answers, log: await readLog?.() };
    };
    const seen = await (isWebApp(pkg) ? this.act(pkg, ask) : ask());
    this.hasGivenUp = typeof seen.answer !== 'number' || seen.answer === 404 || seen.answer >= 500;
    this.options.onAct({ name: 'icon', journey, ...seen });
    this.options.onRun?.({ journey, hook: 'icon' });
  }

  /** `pkg` is the version that is installed. */
  async runScript(name: ScriptName, journey: ReportJourney, pkg: Package): Promise<void> {
    const { nas, options } = this;
    const script = options.scripts?.[name];
    if (!script) return;
    const path = pathOf(name);
    const variables = appCentralVariables(pkg, journey === 'uninstall' ? journey : 'switch', pkg);
    const call: Call = { script: parsedScript(script), path, args: name === 'check' ? [journey] : [], variables };
    await this.act(pkg, async () => {
      const run = await options.recorder.run(call, options.timeoutSeconds);
      options.onAct({ name, journey, run });
      if (nas.sandbox.boot.hasEnded) throw new SandboxEnded(run.events.at(-1)?.reason);
      options.onRun?.({ journey, hook: name }, call);
      if (run.status === undefined) throw new Halt(`The ${name} did not end.`);
    });
  }
}
