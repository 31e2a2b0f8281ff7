// What went wrong in a step, which command to mark for it, and whose doing it is.
import type { HookRun, RecordedStep, UnknownFact } from '../../package/rehearsal-record';
import { homeOf } from '../home';
import { absenceOf, runningContainers } from '../rehearsed/running';
import { resolvePath } from '../shell/values/value';
import type { Blame } from './blame';
import { edgeAt, firstOf, lack, unlessWeak, type Cause, type Edge } from './causes';
import { endingOf, type TracedCommand } from './commands';
import type { StepFacts } from './facts';
import { lastWordsAmong, lastWordsIn, pathsMissedIn, USAGE_ERROR, withoutPlace } from './last-words';
import { daemonsLastWords, hasLaunched, launchesAmong } from './launches';
import { mayBeBuilt } from './missing-paths';
import { causeOfAbsence, isSureToBeDown } from './start';

export interface Trouble {
  /** The hook exited with a failure, did not end, or ended well and left the app down. */
  readonly kind: 'exit' | 'hang' | 'absence';
  readonly status?: number;
  readonly command?: TracedCommand;
  /** The marked command is one of an earlier step, which went on without it. */
  readonly isEarlier: boolean;
  /** The marked command's own error. */
  readonly said: readonly string[];
  /** What shows that the app is down, as a clause. */
  readonly absence?: string;
  /** The app is not only slow, nor waiting for its user. */
  readonly isDead: boolean;
  /** What the daemon printed or logged last. */
  readonly daemonSaid: readonly string[];
  /** It follows from an earlier failure, which is blamed. */
  readonly isConsequence: boolean;
  /** A missing file of a source that seems whole. */
  readonly unbuilt?: string;
  /** The marked command is in a branch that a NAS may not take, because of this. */
  readonly onlyAfter?: Edge;
  /** It goes away where these are played the other way. */
  readonly restsOn?: readonly UnknownFact[];
}

/** A script may say why it gives up before it does. */
const LAST_COMMANDS = 3;

function saidBefore(ending: TracedCommand | undefined, { commands, logged }: StepFacts): string[] {
  const recent = commands.filter(({ index }) => index > (ending?.index ?? 0) - LAST_COMMANDS);
  return lastWordsAmong([ending?.output ?? '', recent.map(({ output }) => output).join(''), logged]);
}

function causeOfHang({ step }: StepFacts, ending: TracedCommand, blame: Blame): Cause | undefined {
  const waitsForImage = runningContainers(step.after).length > 0;
  return firstOf([
    ending.isOpaque ? blame.causeOfEnd(ending, []) : undefined,
    edgeAt(ending, waitsForImage ? lack('It may wait for its container, and the rehearsal runs no image.') : undefined),
  ]);
}

/** `cause` is absent where it is this step's own doing. `whyDown` tells of the start before this one. */
export function troubleOf(
  facts: StepFacts,
  { status }: HookRun,
  blame: Blame,
  earlier: readonly RecordedStep[],
  whyDown: Cause | undefined,
): { trouble: Trouble; cause?: Cause } | undefined {
  const { pkg, step, commands } = facts;
  const hasStarted = step.action === 'start' && status !== undefined;
  const absence = hasStarted ? absenceOf(pkg, step, earlier, hasLaunched(commands)) : undefined;
  // To refuse a second start is as good as to ignore it.
  const kind = status === undefined ? 'hang' : status !== 0 && !step.isRepeat ? 'exit' : 'absence';
  if (kind === 'absence' && !absence) return undefined;
  const daemonSaid = absence ? daemonsLastWords(facts) : [];
  const ending = kind === 'absence' ? undefined : endingOf(commands);
  const ofEnding = ending && blame.causes.get(ending);
  // A test that follows the launch may only have noticed that the daemon is dead.
  const hasDied =
    absence !== undefined && launchesAmong(commands).some(({ isOpaque }) => isOpaque) && hasLaunched(commands);
  // An app that has failed by its own doing is not excused at its next start.
  const cause =
    absence && whyDown?.type === 'app-is-down'
      ? whyDown
      : firstOf([
          absence ? whyDown : undefined,
          hasDied ? unlessWeak(ofEnding) : ofEnding,
          ending && kind === 'hang' ? causeOfHang(facts, ending, blame) : undefined,
          absence ? causeOfAbsence(pkg, step, commands, blame, daemonSaid) : undefined,
        ]);
  // A command that was called wrongly fails on each try, whatever the script then says.
  const misuse = ending && !cause ? blame.failures.findLast(({ message }) => USAGE_ERROR.test(message)) : undefined;
  const root = cause?.type === 'failure' ? cause : misuse;
  const command = root?.command ?? ending ?? launchesAmong(commands).at(-1);
  // A launch whose redirection fails is not traced, and only the shell's error tells of it.
  const untraced = command ? [] : lastWordsIn(step.run?.output ?? '').filter((line) => withoutPlace(line) !== line);
  const said = (root ? lastWordsIn(root.command.output) : ending ? saidBefore(ending, facts) : untraced).map(
    withoutPlace,
  );
  const missed = [
    ...said.flatMap(pathsMissedIn).map((path) => resolvePath(command?.command.cwd ?? '/', path)),
    ...daemonSaid.flatMap(pathsMissedIn).map((path) => resolvePath(homeOf(pkg), path)),
  ];
  const hasPayload = step.journey === 'install' && step.hook !== 'pre-install.sh';
  const trouble: Trouble = {
    kind,
    status,
    command,
    isEarlier: root !== undefined && !commands.includes(root.command),
    said,
    absence,
    isDead: absence !== undefined && isSureToBeDown(facts, daemonSaid),
    daemonSaid: daemonSaid.map(withoutPlace),
    isConsequence: cause?.type === 'app-is-down',
    unbuilt: missed.find((path) => hasPayload && mayBeBuilt(pkg, path)),
    onlyAfter: root?.onlyAfter,
  };
  return { trouble, cause };
}

/** Whether it happens on every NAS, so that it may be an error. */
export const isCertain = ({ restsOn, onlyAfter }: Trouble): boolean => !restsOn && !onlyAfter;
