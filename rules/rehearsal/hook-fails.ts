import { isInstallHook } from '../../src/adm/life-cycle';
import { troublesOf, type Repeated } from '../../src/analysis/rehearsed/failures';
import { isRunning } from '../../src/analysis/rehearsed/running';
import { placeOfCommand } from '../../src/analysis/rehearsed/steps';
import { isProbe } from '../../src/analysis/shell/commands/kinds';
import type { JudgedStep } from '../../src/analysis/verdict/judge';
import { isCertain, type Trouble } from '../../src/analysis/verdict/trouble';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { hooksAlone, ran } from './samples';
import { callOf, evidenceOf, occasionOf, REHEARSED } from './wording';

function hintFor({ journey, action }: JudgedStep, { status = 1, restsOn = [] }: Trouble): string {
  if (restsOn.includes('processor-name')) return 'Accept both spellings, such as x86_64 and x86-64.';
  if (restsOn.includes('shebang')) return 'Let the script work with and without the options of its #! line.';
  if (journey === 'reboot' && action === 'start')
    return 'At boot the APKG_ variables may be unset, $0 is a link in init.d, and only the volumes and containers are as before.';
  if (journey === 'upgrade') return 'In an upgrade, what the first install made outside the home is still there.';
  // The shell adds 128 to the number of the signal that ended a program.
  if (status > 128 && status < 160)
    return `That status means that signal ${status - 128} ended a program: it crashed or was killed.`;
  return 'To try it by hand, rehearse with --shell.';
}

const isSilentTest = ({ said, command }: Trouble): boolean =>
  said.length === 0 && command !== undefined && (isProbe(command.command) || command.command.name === '');

const SILENT_TEST =
  ' A test or a grep that finds nothing fails too. That fails the script under "set -e", or as its last command.';

function faultOf(pkg: Package, { step, fault: trouble, journeys }: Repeated<Trouble>): Fault {
  const { journey, hook } = step;
  const { absence, status = 1, restsOn } = trouble;
  const endsIt = isInstallHook(hook) || (absence !== undefined && journey !== 'reboot' && !isRunning(step.after));
  const consequence = isInstallHook(hook)
    ? `, so App Central ends the ${journey} with error -154`
    : absence
      ? `, and ${absence}`
      : ', which tells ADM that it failed';
  return {
    at: placeOfCommand(pkg, step, trouble.command),
    journeys,
    severity: restsOn?.includes('processor-name') ? 'notice' : endsIt && isCertain(trouble) ? 'error' : 'warning',
    problem: `${occasionOf(step)}, ${callOf(step)} exits with ${status}${consequence}.${isSilentTest(trouble) ? SILENT_TEST : ''}${evidenceOf(pkg, trouble)}`,
    advice: `Mend what fails here. ${hintFor(step, trouble)}`,
  };
}

const makesOnce = (flag: string): string[] => [`mkdir${flag} -m 700 "/share/Notes/$(id -un)" || exit 1`];
const MESSAGE = "mkdir: can't create directory '/share/Notes/root': File exists";

export const hookFails: Rule = {
  id: 'rehearsal/hook-fails',
  severity: 'error',
  summary: 'A hook exits with a failure when it is run.',
  why: 'App Central ends an install or an upgrade whose pre-install.sh or post-install.sh fails, and a start that fails with the app down leaves the user with nothing. What ADM does when another hook fails, or a start at boot, is not known, so that is a warning. So is a failure that rests on an option in the #! line or on a branch that a NAS may not take. One that rests on the spelling of $AS_NAS_ARCH is a notice. A second start may refuse.',
  authority: REHEARSED,
  installerErrors: [-154],
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: hooksAlone(
      { 'post-install.sh': makesOnce('') },
      {
        'upgrade post-install.sh': {
          status: 1,
          trace: [
            { ...ran(2, 'mkdir'), output: MESSAGE },
            { ...ran(2, 'exit', '1'), lastStatus: 1 },
          ],
        },
      },
    ),
    right: hooksAlone({ 'post-install.sh': makesOnce(' -p') }),
  },
  check: (pkg): Iterable<Fault> =>
    troublesOf(pkg).flatMap((trouble) => (trouble.fault.kind === 'exit' ? faultOf(pkg, trouble) : [])),
};
