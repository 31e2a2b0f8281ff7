// What several rules ask of a rehearsal.
import { TEMP_DIR } from '../../src/adm/folders';
import { CRONTABS_DIR, SAMPLE_NAS } from '../../src/adm/identity';
import { pathText } from '../../src/analysis/home';
import { isDisposable } from '../../src/analysis/path-roles';
import { siteOf } from '../../src/analysis/rehearsed/command-sites';
import { fileIn } from '../../src/analysis/rehearsed/files';
import { runningContainers, survivorsOf } from '../../src/analysis/rehearsed/running';
import type { Package } from '../../src/package/package';
import type { Place } from '../../src/package/place';
import {
  USER_FILE,
  type Failure,
  type NasFile,
  type NasProcess,
  type NasState,
  type Scene,
} from '../../src/package/rehearsal-record';
import { ancestorsOf, nameOf, parentOf } from '../../src/support/paths';
import { quote } from '../../src/support/wording';
import { isAppsOwn } from './makers';
import { commandNaming, hasFailed, placeOf, scenesBefore, scenesOf, someOf } from './scenes';

/** Commands that are run for their effect. One that reads, removes or stops may well find nothing. */
const CHANGES_SOMETHING = /^(cp|mv|ln|mkdir|touch|install|chown|chgrp|chmod|sed|tee|tar|unzip|gunzip|rsync|crontab)$/;
const DOCKER_VERBS =
  /^(create|run|start|restart|up|pull|tag|rename|connect|rm|rmi|stop|kill|down|inspect|network|volume)$/;
const DOCKER_MAKES = /^(create|run|start|restart|up|pull)$/;
const SHELL_FAULT = /^can't (create|cd)/;

function isMeantToWork(pkg: Package, { words: [program, ...args], message }: Failure): boolean {
  if (program === undefined) return SHELL_FAULT.test(message);
  const name = nameOf(program);
  if (name.startsWith('docker')) return DOCKER_MAKES.test(args.find((arg) => DOCKER_VERBS.test(arg)) ?? '');
  const absent = /'?([^\s':]+)'?: No such file/.exec(message)?.[1];
  // To make what is there, or to save, restore or adjust what is not, changes nothing.
  const isIdle =
    /file exists|same file/i.test(message) ||
    (absent !== undefined &&
      !/can't create/.test(message) &&
      (absent.includes('*') || isDisposable(pkg, absent) || args.some((arg) => arg.startsWith(TEMP_DIR))));
  return CHANGES_SOMETHING.test(name) && !isIdle;
}

/** The commands that failed in earnest while their hook went on. A second start may find everything done. */
export function earnestFailures(pkg: Package, scene: Scene): Failure[] {
  if (hasFailed(scene) || scene.isRepeat) return [];
  return scene.failures.filter((failure) => isMeantToWork(pkg, failure) && siteOf(pkg, failure)?.isTested() === false);
}

export const ROOTS = `${CRONTABS_DIR}/root`;

/** The jobs of all users, with ADM's own. */
export function cronLines({ files }: NasState): string[] {
  const tables = files.filter(({ path }) => parentOf(path) === CRONTABS_DIR && !nameOf(path).includes('.'));
  const untouched = tables.some(({ path }) => path === ROOTS) ? [] : [SAMPLE_NAS.cronLine];
  return [...untouched, ...tables.flatMap(({ text = '' }) => text.split('\n'))].filter((line) =>
    /^\s*[\d*@]/.test(line),
  );
}

export function cronPlace(pkg: Package, scene: Scene): Place {
  const writes = scene.commands.findLast(
    ({ words: [name = '', option] }) => nameOf(name) === 'crontab' && option !== '-l',
  );
  return placeOf(
    pkg,
    scene,
    writes ??
      scene.commands.findLast(({ words }) => words.some((word) => /^[\d*@]\S* .* /.test(word))) ??
      commandNaming(scene, [ROOTS]),
  );
}

const isUsers = ({ path }: NasFile): boolean => nameOf(path) === USER_FILE;

/** It holds only a time, as of the last start. */
const isStamp = ({ text = '' }: NasFile): boolean =>
  /^(\d{10}[\d.%N]*|[\w ,/-]*\d\d:\d\d:\d\d[\w .:+-]*)\n?$/.test(text);

/** The user's and the app's files in `before` that none of the later states has as they were. */
export function lostFiles(pkg: Package, before: NasState, later: readonly NasState[]): NasFile[] {
  // An app that still runs may change a file itself.
  const isKept = (file: NasFile, now?: NasFile): boolean =>
    now !== undefined && (now.content === file.content || before.processes.length > 0);
  return before.files.filter(
    (file) =>
      file.kind === 'file' &&
      file.text !== '' &&
      !later.some((state) => isKept(file, fileIn(state, file.path))) &&
      (isUsers(file) || (!isDisposable(pkg, file.path) && !isStamp(file) && isAppsOwn(pkg, file.path))),
  );
}

export const namesOf = (pkg: Package, files: readonly NasFile[]): string =>
  someOf(
    files.map((file) =>
      isUsers(file) ? `a user's files in ${pathText(pkg, parentOf(file.path))}` : pathText(pkg, file.path),
    ),
  );

/** The line of a journey's hooks that removes or overwrites the file. */
export function undoerOf(pkg: Package, journey: string, { path, content }: NasFile): Place | undefined {
  const scene = scenesOf(pkg).find((one) => one.journey === journey && fileIn(one.after, path)?.content !== content);
  return scene?.step && placeOf(pkg, scene, commandNaming(scene, [path, ...ancestorsOf(path)]));
}

/** What a stop that passed has left running, by name. */
export function leftRunning(pkg: Package, stop: Scene): string[] {
  if (stop.action !== 'stop' || stop.step?.outcome !== 'passed') return [];
  const earlier = scenesBefore(pkg, stop);
  const survivors = survivorsOf(earlier.at(-1)?.after.processes ?? [], stop.after.processes);
  // A job that an install hook set going is not for stop to end, unless it is the server.
  const sinceBoot = earlier.slice(earlier.findLastIndex(({ journey }) => journey === 'reboot') + 1);
  const jobs = sinceBoot.findLast(({ hook }) => hook === 'post-install.sh')?.after.processes;
  const isJob = ({ pid }: NasProcess): boolean =>
    stop.after.listeners.length === 0 && (jobs ?? []).some((job) => job.pid === pid);
  return [
    ...survivors.filter((one) => !isJob(one)).map(({ command }) => quote(command)),
    ...runningContainers(stop.after).map(({ name }) => `the container ${name}`),
  ];
}
