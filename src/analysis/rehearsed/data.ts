// Which files of a rehearsal are data, and which of those were lost.
import { persists, TEMP_DIR } from '../../adm/folders';
import type { Journey } from '../../adm/life-cycle';
import { canonicalPath } from '../../adm/spelling';
import { fact, type Package } from '../../package/package';
import type { Place } from '../../package/place';
import { USER_FILE, type NasFile } from '../../package/rehearsal-record';
import { ancestorsOf, nameOf } from '../../support/paths';
import { isDisposable } from '../path-roles';
import type { Action } from '../shell/effects';
import { effectsOf } from '../shell/life-cycle';
import { judgedSteps, type JudgedStep } from '../verdict/judge';
import { fileIn } from './files';
import { commandChanging, isUncertain, placeOfCommand, stepsOf } from './steps';

const writtenBy = (actions: readonly Action[]): ReadonlySet<string> =>
  new Set(
    actions.flatMap((action) =>
      action.type === 'edit' || (action.type === 'create' && (action.kind === 'file' || action.from))
        ? canonicalPath(action.path)
        : [],
    ),
  );

/** What the scripts are read or seen to write, and what start-stop.sh alone is. A copy covers all beneath it. */
const scriptsWrite = fact((pkg): Record<'ever' | 'atStart', ReadonlySet<string>> => {
  const read = effectsOf(pkg, 'create', 'edit').filter(
    (effect) => !effect.isBackground && (effect.type === 'edit' || effect.kind === 'file'),
  );
  const seen = judgedSteps(pkg)
    .filter(({ action }) => action === 'start')
    .flatMap(({ commands }) => commands.flatMap(({ actions, isBackground }) => (isBackground ? [] : actions)));
  // What a hook brings back from a saved copy is the app's all the same.
  const made = read.filter((effect) => effect.type === 'edit' || !effect.from?.startsWith(TEMP_DIR));
  const atStart = read.filter(({ run }) => (run.hook ?? 'start-stop.sh') === 'start-stop.sh');
  return { ever: writtenBy([...made, ...seen]), atStart: writtenBy([...atStart, ...seen]) };
});

export const firstStepWith = (pkg: Package, path: string): JudgedStep | undefined =>
  judgedSteps(pkg).find(({ after }) => fileIn(after, path));

const wasRunning = ({ action, after }: JudgedStep): boolean =>
  action === 'stop' || (action === 'start' && after.processes.length > 0);

/** Whether the running app made the file, or changed one that an install hook made. */
export function isAppsOwn(pkg: Package, path: string): boolean {
  const isIn = (paths: ReadonlySet<string>): boolean =>
    [path, ...ancestorsOf(path)].some((one) => paths.has(canonicalPath(one)));
  const [first, ...later] = judgedSteps(pkg).filter(({ after }) => fileIn(after, path));
  if (!first) return false;
  if (wasRunning(first)) return !isIn(scriptsWrite(pkg).ever);
  const content = fileIn(first.after, path)?.content;
  const changer = later.find(({ after }) => fileIn(after, path)?.content !== content);
  return changer?.journey === 'install' && wasRunning(changer) && !isIn(scriptsWrite(pkg).atStart);
}

export const isUsersFile = ({ path }: NasFile): boolean => nameOf(path) === USER_FILE;

/** It holds only a time, as of the last start. */
const isStamp = ({ text = '' }: NasFile): boolean =>
  /^(\d{10}[\d.%N]*|[\w ,/-]*\d\d:\d\d:\d\d[\w .:+-]*)\n?$/.test(text);

/** The user's and the app's files after the step `from` that none of the later steps has as they were. */
export function lostFiles(pkg: Package, { after: before }: JudgedStep, later: readonly JudgedStep[]): NasFile[] {
  const last = later.at(-1);
  const arrived = later
    .flatMap(({ after }) => after.files)
    .filter(({ path, content }) => fileIn(before, path)?.content !== content);
  const elsewhere = new Set(
    arrived.flatMap(({ path, content }) =>
      last && fileIn(last.after, path) && persists(path) && !isDisposable(pkg, path) ? content : [],
    ),
  );
  // An app that still runs may change a file itself.
  const isKept = (file: NasFile, now?: NasFile): boolean =>
    now !== undefined && (now.content === file.content || before.processes.length > 0);
  const isMoved = ({ path, content }: NasFile): boolean =>
    elsewhere.has(content) && !(last && fileIn(last.after, path));
  return before.files.filter(
    (file) =>
      file.kind === 'file' &&
      file.text !== '' &&
      !later.some((step) => isKept(file, fileIn(step.after, file.path)) || isUncertain(step, file.path)) &&
      !isMoved(file) &&
      (isUsersFile(file) || (!isDisposable(pkg, file.path) && !isStamp(file) && isAppsOwn(pkg, file.path))),
  );
}

/** The line of a journey's hooks that removes or overwrites the file. */
export function placeOfLoss(pkg: Package, journey: Journey, { path, content }: NasFile): Place | undefined {
  const step = stepsOf(pkg, journey).find(({ after }) => fileIn(after, path)?.content !== content);
  return step?.run && placeOfCommand(pkg, step, commandChanging(step, path));
}
