import { ADMIN, ADMINISTRATORS, ROOT } from '../../src/adm/accounts';
import { containersOf } from '../../src/analysis/containers';
import { daemonAccounts } from '../../src/analysis/daemon-accounts';
import { pathText } from '../../src/analysis/home';
import { effectsOf, shellOf } from '../../src/analysis/shell/life-cycle';
import { workingFiles, type Attributes, type WorkingFile } from '../../src/analysis/working-files';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Subject } from '../../src/lint/subject';
import type { Package } from '../../src/package/package';
import type { Place } from '../../src/package/place';
import { distinctBy, groupBy } from '../../src/support/collections';
import { ancestorsOf } from '../../src/support/paths';
import { clip } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const MODE = 0o766;
const MOST_NAMED = 6;
const PRIVATE_MODES = [0o600, 0o400, 0o700];
const OWNERS = [ADMIN.name, String(ADMIN.id)];
const GROUPS = [ADMINISTRATORS.name, 'administrator', String(ADMINISTRATORS.id)];

function wrongAttributes({ owner, group, mode }: Attributes): { ownership?: string; mode?: string; at?: Place } {
  const wrongOwner = owner.value !== undefined && !OWNERS.includes(owner.value);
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
    return isMounted && ![...OWNERS, ROOT.name, String(ROOT.id)].includes(value);
  });
}

/** Each path by name: with -R the commands would also reach the keys and databases that the app puts there. */
function linesFor(pkg: Package, files: readonly WorkingFile[], hook?: string): string[] {
  // APKG_PKG_DIR may be unset in start-stop.sh.
  const spelt = (path: string): string => `"${hook === 'start-stop.sh' ? clip(path, 300) : pathText(pkg, path)}"`;
  const line = (command: string, fault: 'ownership' | 'mode'): string[] => {
    const wrong = files.filter(({ states }) => states.some((state) => wrongAttributes(state)[fault]));
    return wrong.length > 0 ? [[command, ...wrong.map(({ creation }) => spelt(creation.path))].join(' ')] : [];
  };
  return [...line('chown admin:administrators', 'ownership'), ...line('chmod 766', 'mode')];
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
  const hook = creation.run.hook;
  const together = beneath.filter((one) => one.creation.run.hook === hook).slice(0, MOST_NAMED);
  const cautions = [
    `If it holds secrets or root runs it, make it private with chmod ${creation.kind === 'folder' ? 700 : 600}.`,
    ...(isMounted ? ['If the container runs as neither root nor admin, give it to that account.'] : []),
  ];
  const when =
    together.length > 0
      ? 'add this after the last of these is made'
      : wrong.at
        ? 'write this instead'
        : 'add this after it is made';
  return {
    at,
    subject,
    problem,
    advice: [`${cautions.join(' ')} Otherwise ${when}:`, ...linesFor(pkg, [file, ...together], hook)].join('\n'),
  };
}

/** Each topmost file that is wrong, with those beneath it. */
function wrongFiles(pkg: Package): [WorkingFile, ...WorkingFile[]][] {
  const byDepth = workingFiles(pkg).toSorted((a, b) => a.creation.path.length - b.creation.path.length);
  const closed = new Set(byDepth.filter(isPrivate).map(({ creation }) => creation.path));
  const wrong = byDepth.filter(
    (file) =>
      !isProgram(file) &&
      ![file.creation.path, ...ancestorsOf(file.creation.path)].some((path) => closed.has(path)) &&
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
  why: 'Hooks run as root, so what they create belongs to root. The rule follows each path through all the hooks, and reports the topmost one that is wrong. Temporary files, pid files, logs under /var/log, empty markers, programs and folders of code, keys and other secrets, and what is made private (600, 400, 700) are not working files. What is given to the account that the daemon or the container runs as is a notice. Be aware that 766 lets everyone write, and lets only the owner enter a folder. No public package that was studied uses it; if it does not suit your app, set "permissions" to "off".',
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
    const sources = new Set((await containersOf(pkg)).mounts.map(({ source }) => source));
    const holders = new Set([...sources].flatMap(ancestorsOf));
    const isMounted = (path: string): boolean =>
      holders.has(path) || [path, ...ancestorsOf(path)].some((one) => sources.has(one));
    const faults = groups.map((files) => faultOf(pkg, files, isMounted(files[0].creation.path)));
    // One wrong chmod or chown of several paths is one fault.
    const specs = new Set<Place>(effectsOf(pkg, 'attributes').map(({ spec }) => spec.at));
    yield* distinctBy(faults, (fault) => (specs.has(fault.at) ? fault.at : fault));
  },
};
