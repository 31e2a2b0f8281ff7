import { ADMIN, ADMINISTRATORS, isAccount, ROOT } from '../../src/adm/accounts';
import { containersOf } from '../../src/analysis/containers';
import { accountBesideAdmin, daemonAccounts } from '../../src/analysis/daemon-accounts';
import { pathIn, pathText } from '../../src/analysis/home';
import { isInPrivateFolder } from '../../src/analysis/private-folders';
import { placeOfAction, type EffectOf, type Run } from '../../src/analysis/shell/effects';
import { effectsOf, shellOf } from '../../src/analysis/shell/life-cycle';
import { timeOf, workingFiles, type Attributes, type WorkingFile } from '../../src/analysis/working-files';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Subject } from '../../src/lint/subject';
import { lineText } from '../../src/package/file-text';
import type { Package } from '../../src/package/package';
import type { Place } from '../../src/package/place';
import { distinctBy, groupBy } from '../../src/support/collections';
import { ancestorsOf, PathSet } from '../../src/support/paths';
import { count } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const MODE = 0o766;
const MOST_NAMED = 12;
const PRIVATE_MODES = [0o600, 0o400, 0o700];

const GROUPS = [ADMINISTRATORS.name, 'administrator', String(ADMINISTRATORS.id)];

type Step = EffectOf<'create' | 'attributes' | 'account'>;

function wrongAttributes({ owner, group, mode }: Attributes): { ownership?: string; mode?: string; at?: Place } {
  const wrongOwner = owner.value !== undefined && !isAccount(owner.value, ADMIN);
  const wrongGroup = group.value !== undefined && !GROUPS.includes(group.value);
  const wrongMode = mode.value !== undefined && mode.value !== MODE;
  const setBy =
    (wrongOwner ? owner.setBy : undefined) ??
    (wrongGroup ? group.setBy : undefined) ??
    (wrongMode ? mode.setBy : undefined);
  return {
    ownership:
      wrongOwner || wrongGroup ? `owned by ${owner.value ?? 'admin'}:${group.value ?? 'administrators'}` : undefined,
    mode: wrongMode ? `with mode ${mode.value.toString(8).padStart(3, '0')}` : undefined,
    at: setBy?.spec.at,
  };
}

const isPrivate = ({ states }: WorkingFile): boolean =>
  states.some(({ mode }) => PRIVATE_MODES.includes(mode.value ?? 0));

const isProgram = ({ creation, states }: WorkingFile): boolean =>
  creation.kind === 'file' && states.some(({ mode }) => [0o755, 0o750, 0o744, 0o555].includes(mode.value ?? 0));

/** Whether it is given to the account of the app's daemon or container, which admin and 766 would lock out. */
function isDaemonsOwn(pkg: Package, { creation, states }: WorkingFile, isMounted: boolean): boolean {
  return states.some(({ owner: { value, setBy }, mode }) => {
    if (mode.value === 0o777 || (!setBy && creation.user === ROOT.name)) return false;
    if (value === undefined || daemonAccounts(pkg).has(value)) return true;
    // An image has accounts of its own.
    return isMounted && !isAccount(value, ADMIN, ROOT);
  });
}

/** Each path by name: with -R the commands would also reach the keys and databases that the app puts there. */
function linesFor(pkg: Package, files: readonly WorkingFile[], run: Run, account: string | undefined): string[] {
  const line = (command: string, isWrong: (state: Attributes) => unknown): string[] => {
    const paths = files
      .filter(({ states }) => states.some(isWrong))
      .map(({ creation }) => `"${pathIn(pkg, creation.path, run)}"`);
    return paths.length > 0 ? [[command, ...paths].join(' ')] : [];
  };
  if (account !== undefined)
    return [
      ...line(`chown ${account}`, ({ owner }) => owner.value !== account),
      ...line('chmod o-w', ({ mode }) => mode.value === 0o777),
    ];
  return [
    ...line('chown admin:administrators', (state) => wrongAttributes(state).ownership),
    ...line('chmod 766', (state) => wrongAttributes(state).mode),
  ];
}

/** The command after which lines may set a file's owner and mode: it is there, its owner is, and nothing undoes them. */
function lastCommandFor(pkg: Package, { creation, states }: WorkingFile, account: string | undefined): Step {
  const changes = states.flatMap(({ owner, group, mode }) => [owner, group, mode].flatMap(({ setBy }) => setBy ?? []));
  const added =
    account === undefined
      ? undefined
      : effectsOf(pkg, 'account').find(({ change, name }) => change === 'add' && name === account);
  return lastOf(pkg, [creation, ...changes, ...(added ? [added] : [])]);
}

const lastOf = (pkg: Package, steps: readonly Step[]): Step =>
  steps.reduce((last, step) => (timeOf(pkg, step) > timeOf(pkg, last) ? step : last));

/** Completes "Otherwise …". What a branch makes gets its lines in that branch, since the other one lacks the file. */
function linesToAdd(pkg: Package, files: readonly WorkingFile[], at: Place, account: string | undefined): string {
  const steps = files.slice(0, MOST_NAMED).map((file) => ({ file, step: lastCommandFor(pkg, file, account) }));
  const branches = groupBy(steps, ({ step }) => {
    const place = placeOfAction(step);
    return [step.run.journey, step.run.action, place.file, step.isConditional && lineText(pkg, place, at)].join();
  });
  const blocks = [...branches.values()].map((same) => {
    const [commands, made] = [same.map(({ step }) => step), same.map(({ file }) => file)];
    const last = lastOf(pkg, commands);
    const lines = linesFor(pkg, made, last.run, account);
    return { after: `after the command on ${lineText(pkg, placeOfAction(last), at)}`, lines };
  });
  const rest =
    files.length > MOST_NAMED ? `, and the like for ${count(files.length - MOST_NAMED, 'more path')} in it` : '';
  const [only, another] = blocks;
  return only && !another
    ? [`add this ${only.after}${rest}:`, ...only.lines].join('\n')
    : [`add these lines${rest}:`, ...blocks.flatMap(({ after, lines }) => [`# ${after}`, ...lines])].join('\n');
}

function faultOf(
  pkg: Package,
  [file, ...beneath]: readonly [WorkingFile, ...WorkingFile[]],
  isMounted: boolean,
): Fault {
  const { creation, states } = file;
  const wrong = states.map(wrongAttributes).find(({ ownership, mode }) => ownership ?? mode) ?? {};
  const at = wrong.at ?? creation.arg.at;
  const subject: Subject[] = [{ kind: 'mode', path: creation.path }];
  if (wrong.at) subject.push({ kind: 'place' });
  const state = [wrong.ownership, wrong.mode].filter(Boolean).join(' ');
  const problem = `The working ${creation.kind} ${pathText(pkg, creation.path)} ends up ${state}. App Central's review asks for admin, the administrators group and mode 766, so that the NAS's administrator can manage it.`;
  if (isDaemonsOwn(pkg, file, isMounted)) {
    const advice =
      'It seems to belong to the account that the app runs as. If so, keep it, and say why when you submit the app.';
    return { at, subject, severity: 'notice', problem, advice };
  }
  // A container's accounts are not the NAS's.
  const account = isMounted ? undefined : accountBesideAdmin(pkg);
  const cautions = [
    `If it holds secrets or root runs it, make it private with chmod ${creation.kind === 'folder' ? 700 : 600}.`,
    ...(isMounted ? ['If the container runs as neither root nor admin, give it to that account.'] : []),
    ...(account ? [`Do not give it to admin with 766: that locks out ${account}, which the app runs as.`] : []),
  ];
  const lines = linesToAdd(pkg, [file, ...beneath], at, account);
  const advice = `${cautions.join(' ')} ${account ? 'For the app to use it,' : 'Otherwise'} ${lines}`;
  return { at, subject, problem, advice };
}

/** Each topmost file that is wrong, with those beneath it. */
function wrongFiles(pkg: Package): [WorkingFile, ...WorkingFile[]][] {
  const byDepth = workingFiles(pkg).toSorted((a, b) => a.creation.path.length - b.creation.path.length);
  const closed = new PathSet(byDepth.filter(isPrivate).map(({ creation }) => creation.path));
  const wrong = byDepth.filter(
    (file) =>
      !isProgram(file) &&
      !isInPrivateFolder(pkg, file.creation.path) &&
      !closed.covers(file.creation.path) &&
      file.states.map(wrongAttributes).some(({ ownership, mode }) => ownership ?? mode),
  );
  const paths = new Set(wrong.map(({ creation }) => creation.path));
  const topmost = ({ creation: { path } }: WorkingFile): string =>
    ancestorsOf(path).findLast((one) => paths.has(one)) ?? path;
  return [...groupBy(wrong, topmost).values()];
}

export const workingFilesRule: Rule = {
  id: 'permissions/working-files',
  severity: 'warning',
  summary: 'A working folder or file does not end up owned by admin:administrators with mode 766.',
  why: 'Hooks run as root, so what they create belongs to root. The rule follows each path through all the hooks, and reports the topmost one that is wrong. Temporary files, pid files, logs under /var/log, empty markers, programs and folders of code, keys and other secrets, and what is made private (600, 400, 700) or is in a private folder are not working files. What is given to the account that the daemon or the container runs as is a notice. Be aware that 766 lets everyone write, and lets only the owner enter a folder. No public package that was studied uses it; if it does not suit your app, set "permissions" to "off".',
  authority: guide('2.1, guideline 2'),
  examples: {
    wrong: postInstall('mkdir -p /share/Notes/db'),
    right: postInstall(
      'mkdir -p /share/Notes/db',
      'chown admin:administrators /share/Notes/db',
      'chmod 766 /share/Notes/db',
    ),
  },
  async *check(pkg): AsyncIterable<Fault> {
    const groups = shellOf(pkg).isComplete ? wrongFiles(pkg) : [];
    if (groups.length === 0) return;
    const mounted = new PathSet((await containersOf(pkg)).mounts.map(({ source }) => source));
    const faults = groups.map((files) => faultOf(pkg, files, mounted.overlaps(files[0].creation.path)));
    // One wrong chmod or chown of several paths is one fault.
    const specs = new Set<Place>(effectsOf(pkg, 'attributes').map(({ spec }) => spec.at));
    yield* distinctBy(faults, (fault) => (specs.has(fault.at) ? fault.at : fault));
  },
};
