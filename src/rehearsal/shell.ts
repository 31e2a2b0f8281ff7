// Takes a new NAS to the step at which a rehearsal failed, and opens a shell on it.
// The verdict is that of the rehearsal before, so nothing that the user does in the shell changes it.
import { APPS_DIR } from '../adm/folders';
import { CONTROL } from '../adm/layout';
import { isWebApp } from '../analysis/config/icon';
import { homeOf } from '../analysis/home';
import type { Package } from '../package/package';
import type { Rehearsal, ReportJourney, Step, StepName } from '../package/rehearsal-record';
import type { Call } from './hooks/call';
import { withWebServer } from './icon/web-server';
import type { Subject } from './nas/delivery';
import type { Nas } from './nas/nas';
import { appCentralVariables } from './nas/variables';
import { SandboxEnded } from './sandbox/shell';
import { openShell, type Console } from './sandbox/terminal';
import { toursOf, type RehearsalOptions } from './rehearse';
import { tour } from './tour';

export interface ShellOptions extends Console {
  /** Is given what the user should read first, as lines. `failed` is the step that the NAS stands at. */
  readonly greet: (failed: Step | undefined, lines: readonly string[]) => void;
}

const isSame = (a: StepName, b: StepName): boolean =>
  a.journey === b.journey && a.hook === b.hook && a.action === b.action;

function linesFor(pkg: Package, call: Call | undefined): string[] {
  const again = call ? [call.path, ...call.args].join(' ') : `${homeOf(pkg)}/${CONTROL}/start-stop.sh start`;
  const variables = call && !('APKG_PKG_DIR' in call.variables) ? 'as at boot, with no APKG_ ones' : "the hooks'";
  return [
    `You are root, and the variables are ${variables}. To run a hook again: sh -x ${again}`,
    'Leave with exit or Ctrl-D.',
  ];
}

/** `steps` are those of the rehearsal's report. */
export async function shellAfter(
  subject: Subject,
  { earlierTries = [] }: Rehearsal,
  steps: readonly Step[],
  options: RehearsalOptions,
  user: ShellOptions,
): Promise<void> {
  const failed = steps.find(({ outcome }) => outcome === 'failed');
  // "start again" is the second of its name.
  let left = failed
    ? steps.slice(0, steps.indexOf(failed) + 1).filter((step) => isSame(step, failed)).length
    : Infinity;
  const isDue = (step: StepName): boolean => failed !== undefined && isSame(step, failed) && --left === 0;
  const hold = async ({ sandbox }: Nas, pkg: Package, call?: Call): Promise<void> => {
    const variables = { ...(call?.variables ?? appCentralVariables(pkg, 'install', undefined)), PS1: 'nas:\\w# ' };
    const open = (): Promise<void> => openShell(sandbox, user, variables, [homeOf(pkg), APPS_DIR]);
    user.greet(failed, [
      ...(failed ? [] : [`A shell in the sandbox, ${call ? 'where the install ended' : 'after the install'}.`]),
      ...linesFor(pkg, call),
    ]);
    await (isWebApp(pkg) ? withWebServer(sandbox, pkg, open) : open());
  };
  const all: readonly ReportJourney[] = failed
    ? (toursOf(options).find((one) => one.includes(failed.journey)) ?? ['power-cut'])
    : ['install'];
  const journeys = all.slice(0, all.indexOf(failed?.journey ?? 'install') + 1);
  // Any other fact that was played the other way has left its step as failed.
  const otherWay = new Set(earlierTries.flatMap(({ facts }) => (facts.includes('processor-name') ? facts : [])));
  try {
    await tour(subject, journeys, { ...options, otherWay, watches: new Map(), pause: { isDue, hold } });
  } catch (error) {
    options.signal?.throwIfAborted();
    if (!(error instanceof SandboxEnded)) throw error;
    user.greet(undefined, [`The sandbox has ended, and the shell with it. ${error.message}`]);
  }
}
