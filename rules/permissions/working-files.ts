import { ADMIN, ADMINISTRATORS } from '../../src/adm/accounts';
import { pathText } from '../../src/analysis/home';
import { effectsOf, shellOf } from '../../src/analysis/shell/life-cycle';
import { workingFiles, type Attributes, type WorkingFile } from '../../src/analysis/working-files';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { Place } from '../../src/package/place';
import { distinctBy } from '../../src/support/collections';
import { ancestorsOf } from '../../src/support/paths';
import { clip } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const MODE = 0o766;
const PRIVATE_MODES = [0o600, 0o400, 0o700];
const OWNERS = [ADMIN.name, String(ADMIN.id)];
const GROUPS = [ADMINISTRATORS.name, 'administrator', String(ADMINISTRATORS.id)];

function departures({ owner, group, mode }: Attributes): { ownership?: string; mode?: string; at?: Place } {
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

function faultOf(pkg: Package, { creation, states }: WorkingFile): Fault | undefined {
  const wrong = states.map(departures).find(({ ownership, mode }) => ownership ?? mode);
  if (!wrong) return undefined;
  const path = pathText(pkg, creation.path);
  // APKG_PKG_DIR may be unset in start-stop.sh.
  const toWrite = creation.run.hook === 'start-stop.sh' ? clip(creation.path, 300) : path;
  const flag = creation.kind === 'folder' ? ' -R' : '';
  const ifPrivate = `If it holds secrets or root runs it, make it private with chmod ${creation.kind === 'folder' ? 700 : 600}. Otherwise`;
  const lines = [
    ...(wrong.ownership ? [`chown${flag} admin:administrators "${toWrite}"`] : []),
    ...(wrong.mode ? [`chmod${flag} 766 "${toWrite}"`] : []),
  ];
  return {
    at: wrong.at ?? creation.arg.at,
    problem: `The working ${creation.kind} ${path} ends up ${[wrong.ownership, wrong.mode].filter(Boolean).join(' ')}. App Central's review asks for admin, the administrators group and mode 766, so that the NAS's administrator can manage it.`,
    advice: [`${ifPrivate} ${wrong.at ? 'write this instead:' : 'add this after it is made:'}`, ...lines].join('\n'),
  };
}

export const workingFilesRule: Rule = {
  id: 'permissions/working-files',
  severity: 'warning',
  summary: 'A working folder or file does not end up owned by admin:administrators with mode 766.',
  why: 'Hooks run as root, so what they create belongs to root. The rule follows each path through all the hooks, and reports the topmost one that is wrong. Temporary files, pid files, logs under /var/log, programs, keys, and what is made private (600, 400, 700) are not working files. Be aware that 766 lets everyone write, and lets only the owner enter a folder. No public package that was studied uses it; if it does not suit your app, set "permissions" to "off".',
  authority: guide('2.1, guideline 2'),
  examples: {
    wrong: postInstall('mkdir -p /share/Notes/db'),
    right: postInstall(
      'mkdir -p /share/Notes/db',
      'chown admin:administrators /share/Notes/db',
      'chmod 766 /share/Notes/db',
    ),
  },
  *check(pkg): Iterable<Fault> {
    if (!shellOf(pkg).isComplete) return;
    const covered = new Set<string>();
    const faults: Fault[] = [];
    for (const file of workingFiles(pkg).toSorted((a, b) => a.creation.path.length - b.creation.path.length)) {
      const { path } = file.creation;
      if (ancestorsOf(path).some((folder) => covered.has(folder)) || isProgram(file)) continue;
      const fault = isPrivate(file) ? undefined : faultOf(pkg, file);
      if (fault) faults.push(fault);
      if (fault ?? isPrivate(file)) covered.add(path);
    }
    // One wrong chmod or chown of several paths is one fault.
    const specs = new Set<Place>(effectsOf(pkg, 'attributes').map(({ spec }) => spec.at));
    yield* distinctBy(faults, (fault) => (specs.has(fault.at) ? fault.at : fault));
  },
};
