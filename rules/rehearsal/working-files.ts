import { ADMIN, ADMINISTRATORS, ROOT } from '../../src/adm/accounts';
import { isOnDataVolume } from '../../src/adm/folders';
import { canonicalPath } from '../../src/adm/spelling';
import { accountBesideAdmin } from '../../src/analysis/daemon-accounts';
import { homeOf, pathText } from '../../src/analysis/home';
import { firstStepWith } from '../../src/analysis/rehearsed/data';
import {
  commandChanging,
  hasUnrun,
  isUncertain,
  ownSteps,
  placeOfCommand,
  stepsOf,
} from '../../src/analysis/rehearsed/steps';
import { effectsOf } from '../../src/analysis/shell/life-cycle';
import type { JudgedStep } from '../../src/analysis/verdict/judge';
import { isExemptPath } from '../../src/analysis/working-files';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { USER_FILE, type NasFile } from '../../src/package/rehearsal-record';
import { ancestorsOf, isWithin, nameOf, parentOf } from '../../src/support/paths';
import { list } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { HOME, listening, made, ran, SERVE_PAGE, served, upAndDown } from './samples';
import { someOf } from './wording';

const MODE = 0o766;

const isOwnedByAdmin = ({ uid, gid }: NasFile): boolean => uid === ADMIN.id && gid === ADMINISTRATORS.id;
const isRight = (file: NasFile): boolean => file.mode === MODE && isOwnedByAdmin(file);
const isPrivate = ({ mode }: NasFile): boolean => (mode & 0o077) === 0;
const isProgram = ({ kind, mode }: NasFile): boolean =>
  kind === 'file' && (mode & 0o110) === 0o110 && (mode & 0o002) === 0;
const isMarker = ({ path, text }: NasFile): boolean => text === '' && !nameOf(path).slice(1).includes('.');
/** The web server would run what anyone wrote in its folder. */
const isWebCode = (path: string): boolean => /\.(php|cgi|html?)$/.test(path) && /\/(Web|www)\/./.test(path);

/** The topmost working files that are wrong, but for those that the lint judges and those that Docker made. */
function wrongFiles(pkg: Package, step: JudgedStep): NasFile[] {
  const state = step.after;
  const mounts = state.docker.containers.flatMap((container) => container.mounts).filter(({ wasMade }) => wasMade);
  const elsewhere = [...effectsOf(pkg, 'create').map(({ path }) => path), ...mounts.map(({ source }) => source)].map(
    canonicalPath,
  );
  const judged = new Set([...elsewhere, ...elsewhere.flatMap(ancestorsOf)]);
  const holdsCode = new Set(state.files.filter(({ path }) => isWebCode(path)).map(({ path }) => parentOf(path)));
  const closed = new Set<string>();
  return state.files.filter((file) => {
    const { path, kind, origin } = file;
    const isWorking = isOnDataVolume(path) || (isWithin(path, homeOf(pkg)) && path !== homeOf(pkg));
    if (!isWorking || origin || kind === 'link' || ancestorsOf(path).some((folder) => closed.has(folder))) return false;
    const isExempt =
      isPrivate(file) ||
      isProgram(file) ||
      isMarker(file) ||
      isExemptPath(pkg, path) ||
      holdsCode.has(path) ||
      /^__pycache__$/.test(nameOf(path));
    if (isExempt || !isRight(file)) closed.add(path);
    return (
      !isExempt &&
      !isRight(file) &&
      !judged.has(canonicalPath(path)) &&
      !isUncertain(step, path) &&
      nameOf(path) !== USER_FILE
    );
  });
}

const YEAR = '/share/Notes/2026';
const making = (lines: readonly string[], attributes: Partial<NasFile>): Example => ({
  ...served(['folder=/share/Notes/$(date +%Y)', 'mkdir -p "$folder"', ...lines, SERVE_PAGE], {
    ...upAndDown(),
    'install start': {
      trace: [ran(6, `${HOME}/bin/notesd`)],
      after: { ...listening(39876), files: [made(YEAR, '', { kind: 'folder', ...attributes })] },
    },
  }),
  config: { register: { 'share-folder': [{ name: 'Notes', description: 'Notes' }] } },
});

export const observedWorkingFiles: Rule = {
  id: 'permissions/observed-working-files',
  severity: 'warning',
  summary: 'In a rehearsal, a working folder or file is not owned by admin:administrators with mode 766.',
  why: "This is permissions/working-files for what reading cannot see, such as the files that the daemon makes. It has the same exceptions, and looks at the NAS once the installed app is running. What belongs to an account of the app's own is a notice.",
  authority: guide('2.1, guideline 2'),
  needs: 'rehearsal',
  observes: 'permissions/working-files',
  examples: {
    wrong: making([], { mode: 0o755 }),
    right: making(['chown admin:administrators "$folder"', 'chmod 766 "$folder"'], {
      mode: MODE,
      uid: ADMIN.id,
      gid: ADMINISTRATORS.id,
    }),
  },
  *check(pkg): Iterable<Fault> {
    const running = ownSteps(pkg).find(({ journey, action }) => journey === 'install' && action === 'start');
    const [first, ...others] =
      running && !hasUnrun(stepsOf(pkg, 'install'), (name) => /^ch(mod|own|grp)$/.test(name))
        ? wrongFiles(pkg, running)
        : [];
    const step = first && firstStepWith(pkg, first.path);
    if (!first || !step) return;
    const { path, kind, mode, uid, gid } = first;
    const user = [ROOT, ADMIN].find(({ id }) => id === uid)?.name;
    const group = [ROOT, ADMINISTRATORS].find(({ id }) => id === gid)?.name ?? gid;
    const more = others.length > 0 ? ` So too with ${someOf(others.map((file) => pathText(pkg, file.path)))}.` : '';
    const cure = list(
      [
        ...(isOwnedByAdmin(first) ? [] : ['make it as admin or chown it to admin:administrators']),
        ...(mode === MODE ? [] : ['chmod it to 766']),
      ],
      'and',
    );
    // 766 lets only the owner enter a folder.
    const account = user ? accountBesideAdmin(pkg) : uid;
    const otherwise =
      account === undefined
        ? `Otherwise ${cure}, where it is made.`
        : `If the app uses it, it must belong to the app's account, ${account}: admin and 766 would lock that out.`;
    yield {
      at: placeOfCommand(pkg, step, commandChanging(step, path)),
      journeys: ['install'],
      severity: user ? 'warning' : 'notice',
      subject: { kind: 'mode', path },
      problem: `Once the app is installed and started, the working ${kind} ${pathText(pkg, path)} is owned by ${user ?? uid}:${group} with mode ${mode.toString(8)}. App Central's review asks for admin, the administrators group and mode 766.${more}`,
      advice: `If it holds secrets, make it private with chmod ${kind === 'folder' ? 700 : 600}. ${otherwise}`,
    };
  },
};
