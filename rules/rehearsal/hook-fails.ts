import { appsBesideDocker } from '../../src/analysis/config/values';
import { hookScript } from '../../src/analysis/shell/life-cycle';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { RanCommand, Scene } from '../../src/package/rehearsal-record';
import { hooksAlone, ran } from './samples';
import { callOf, hasFailed, lastOutputOf, occasionOf, placeOf, REHEARSED, scenesOf } from './scenes';

/** A script may say why it gives up before it does. */
const LAST_COMMANDS = 4;

const isFatal = ({ hook }: Scene): boolean => hook.endsWith('-install.sh');

/** The command whose failure ended the hook, or else the last one. */
function causeOf({ commands, failures }: Scene): RanCommand | undefined {
  const [failure, last] = [failures.at(-1), commands.at(-1)];
  if (!failure) return last;
  const isRecent = commands
    .slice(-LAST_COMMANDS)
    .some(({ file, line }) => file === failure.file && line === failure.line);
  // The shell does not trace a command that it cannot read or redirect.
  return isRecent || (failure.words.length === 0 && failure.line > (last?.line ?? 0)) ? failure : last;
}

/** Whether the failure rests on what is not known: an earlier step, that ADM obeys #!, another app, or that no build adds a file. */
function isUncertain(pkg: Package, { hook, failures, doubt }: Scene): boolean {
  const { shebang, source } = hookScript(pkg, hook) ?? {};
  const hasOptions = /\s-/.test(source?.text.slice(0, shebang?.length ?? 0) ?? '');
  const lacksFile = failures.some(
    ({ message }) => /no such file|can't (open|cd)/i.test(message) && /AppCentral|: '?[^/\s']/.test(message),
  );
  const borrows = appsBesideDocker(pkg).length > 0;
  return (
    doubt !== undefined || borrows || hasOptions || shebang?.name === 'bash' || (pkg.origin === 'source' && lacksFile)
  );
}

/** The shell adds 128 to the number of the signal that ended a program. */
const hintFor = (status: number): string =>
  status > 128 && status < 160
    ? `That status means that signal ${status - 128} ended a program: it crashed or was killed.`
    : 'The status is that of its exit, of its last command or, under -e, of the first one that fails.';

function faultOf(pkg: Package, scene: Scene): Fault {
  const { journey, action, step } = scene;
  const isAtBoot = journey === 'reboot' && action === 'start';
  const consequence = isFatal(scene)
    ? `, so App Central ends the ${journey} with error -154`
    : ', which tells ADM that it failed';
  const hint = isAtBoot
    ? 'At boot the APKG_ variables may be unset, $0 is a link in init.d, and all outside the volumes is new.'
    : journey === 'upgrade'
      ? 'In an upgrade, what the first install made outside the home is still there.'
      : hintFor(step?.status ?? 1);
  return {
    at: placeOf(pkg, scene, causeOf(scene)),
    severity: isFatal(scene) && !isUncertain(pkg, scene) ? 'error' : 'warning',
    problem: `${occasionOf(scene)}, ${callOf(scene)} exits with ${step?.status ?? 1}${consequence}.${lastOutputOf(scene)}`,
    advice: `Mend what fails here. ${hint}`,
  };
}

const makesOnce = (flag: string): string[] => [`mkdir${flag} -m 700 "/share/Notes/$(id -un)" || exit 1`];
const MESSAGE = "mkdir: can't create directory '/share/Notes/root': File exists";

export const hookFails: Rule = {
  id: 'rehearsal/hook-fails',
  severity: 'error',
  summary: 'A hook exits with a failure when it is run.',
  why: 'App Central ends an install or an upgrade whose pre-install.sh or post-install.sh fails. What it does when another hook fails is not known, so that is a warning. So is a failure that rests on an option in the #! line, on another app, or on a file that a build may add. A second start may refuse.',
  authority: REHEARSED,
  installerErrors: [-154],
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: hooksAlone(
      { 'post-install.sh': makesOnce('') },
      {
        'upgrade post-install.sh': {
          step: { outcome: 'failed', status: 1, output: MESSAGE },
          commands: [ran('post-install.sh', 2, 'mkdir')],
        },
      },
    ),
    right: hooksAlone({ 'post-install.sh': makesOnce(' -p') }),
  },
  check(pkg): Iterable<Fault> {
    const failed = scenesOf(pkg).filter(({ step, isOtherVersion }) => step?.outcome === 'failed' && !isOtherVersion);
    // A stop that fails after a start that did is the same fault.
    const told = failed.filter((scene, index) => hasFailed(scene) && (index === 0 || isFatal(scene)));
    return told.map((scene) => faultOf(pkg, scene));
  },
};
