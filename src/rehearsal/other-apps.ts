// The apps that are on the NAS beside the one under test. They are installed first, and stop and start at a reboot.
import { CONTROL } from '../adm/layout';
import { generalText } from '../analysis/config/document';
import { bootOrderOf } from '../analysis/config/values';
import { Judge } from '../analysis/verdict/judge';
import type { Package } from '../package/package';
import type { OtherApp, PlannedStep } from '../package/rehearsal-record';
import { isWithin } from '../support/paths';
import { Halt, Life, type LifeOptions } from './life';
import type { DeliveredPackage } from './nas/delivery';
import type { Nas } from './nas/nas';
import { hostProcessor } from './nas/variables';

/** Their boot has App Central's variables, so that what is not known of ADM cannot keep one from starting. */
const OTHER_WAY = new Set(['boot-variables'] as const);

export class OtherApps {
  private readonly lives = new Map<Package, Life>();

  constructor(
    private readonly nas: Nas,
    private readonly options: Pick<LifeOptions, 'timeoutSeconds' | 'recorder' | 'watches'>,
  ) {}

  /** What `work` adds to the NAS is not the package's. */
  private async asForeign(work: () => Promise<void>): Promise<void> {
    const { nas, options } = this;
    const before = await options.recorder.snapshot();
    await work();
    const after = await options.recorder.snapshot();
    nas.foreign.addAll(before, after);
    const changedBefore = new Set(before.files.map(({ path }) => path));
    const shared = new Set(
      after.files.flatMap(({ path, origin }) => (origin === 'nas' && !changedBefore.has(path) ? path : [])),
    );
    await nas.files.accept('nas', ({ path }) => shared.has(path));
  }

  /** Throws a Halt where it cannot be installed. `onDone` is told of it either way. */
  async install(app: DeliveredPackage, onDone: (other: OtherApp) => void): Promise<void> {
    const name = generalText(app.pkg, 'package') ?? '';
    const judge = new Judge(app.pkg, hostProcessor());
    const life = new Life(this.nas, app, {
      ...this.options,
      otherWay: OTHER_WAY,
      isBrief: true,
      onStep: (step): void => void judge.add(step),
    });
    this.lives.set(app.pkg, life);
    try {
      await this.asForeign(() => life.travel('install'));
    } catch (error) {
      throw error instanceof Halt ? new Halt(`The app ${name}, which is installed first, did not install.`) : error;
    } finally {
      const { result, edge } = judge.steps.find((step) => step.result && step.result.outcome !== 'passed') ?? {};
      // A source with nothing but hooks is likely to get its programs from a build.
      const isBuilt = app.pkg.origin === 'apk' || app.pkg.tree.files.some(({ path }) => !isWithin(path, CONTROL));
      if (!result && isBuilt) this.nas.wholeApps.push(name);
      onDone({ name, setback: result && { step: result, address: edge?.address } });
    }
  }

  /** Gives each app its turn at a shutdown or a boot, where `own` is that of the app under test. */
  async inOrder(step: PlannedStep, pkg: Package, own: () => Promise<void>): Promise<void> {
    // Where the numbers do not decide, an app starts after those that it needs, and stops before them.
    const all = [...this.lives.keys(), pkg];
    const ordered =
      step.action === 'start'
        ? all.sort((a, b) => bootOrderOf(a, 'start-order') - bootOrderOf(b, 'start-order'))
        : all.reverse().sort((a, b) => bootOrderOf(b, 'stop-order') - bootOrderOf(a, 'stop-order'));
    for (const one of ordered) {
      const life = this.lives.get(one);
      await (life ? this.asForeign(() => life.callUnrecorded(step)) : own());
    }
  }
}
