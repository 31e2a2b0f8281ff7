// The faults of a rehearsal's steps, each once, however many journeys meet it.
import { TEMP_DIR } from '../../adm/folders';
import type { Journey } from '../../adm/life-cycle';
import { fact, type Package } from '../../package/package';
import { groupBy } from '../../support/collections';
import { isDisposable } from '../path-roles';
import { resolvePath } from '../shell/values/value';
import type { Failure } from '../verdict/causes';
import { changesSomething, handlingFor } from '../verdict/commands';
import type { JudgedStep } from '../verdict/judge';
import { pathsMissedIn } from '../verdict/last-words';
import type { Trouble } from '../verdict/trouble';
import { ownSteps } from './steps';

export interface Repeated<T> {
  /** The first that has it. */
  readonly step: JudgedStep;
  readonly fault: T;
  readonly journeys: readonly Journey[];
}

function onceEach<T>(all: readonly { step: JudgedStep; fault: T }[], keyOf: (fault: T) => string): Repeated<T>[] {
  return [...groupBy(all, ({ step, fault }) => `${step.hook} ${keyOf(fault)}`).values()].map((group) => ({
    ...group[0],
    journeys: [...new Set(group.map(({ step }) => step.journey))],
  }));
}

/** What went wrong in the package's own steps, but for what follows from an earlier failure. */
export const troublesOf = fact((pkg): Repeated<Trouble>[] =>
  onceEach(
    ownSteps(pkg).flatMap((step) =>
      step.trouble && !step.trouble.isConsequence && !(step.isRepeat && step.trouble.kind !== 'hang')
        ? { step, fault: step.trouble }
        : [],
    ),
    ({ kind, command, restsOn }) => JSON.stringify([kind, command?.at, restsOn]),
  ),
);

/** One that reads, removes or stops may well find nothing. So may one that makes what is there, or saves what is not. */
function isMeantToWork(pkg: Package, { command: one, message }: Failure): boolean {
  if (one.words.length === 0 || one.command.name === 'cd') return /^can't (create|cd)/.test(message);
  const absent = message.includes("can't create") ? [] : pathsMissedIn(message);
  const isIdle =
    /file exists|same file/i.test(message) ||
    absent.some((path) => path.includes('*') || isDisposable(pkg, resolvePath(one.command.cwd, path))) ||
    (absent.length > 0 && one.words.some((word) => word.startsWith(TEMP_DIR)));
  return changesSomething(one) && !isIdle;
}

/** The commands that failed while their hook went on as if they had worked. A second start may find everything done. */
export const unhandledFailures = fact((pkg): Repeated<Failure>[] =>
  onceEach(
    ownSteps(pkg).flatMap((step) =>
      step.failures
        .filter(
          (failure) =>
            !step.isRepeat && !troublesOf(pkg).some(({ fault }) => fault.command?.site === failure.command.site),
        )
        .filter(
          (failure) =>
            isMeantToWork(pkg, failure) && handlingFor(failure.command) === 'none' && !failure.command.isSilenced,
        )
        .map((fault) => ({ step, fault })),
    ),
    ({ command }) => JSON.stringify(command.at),
  ),
);
