import { isOnDataVolume, persists } from '../../src/adm/folders';
import { CRONTABS_DIR, SAMPLE_NAS } from '../../src/adm/identity';
import { homeOf } from '../../src/analysis/home';
import { isDisposable } from '../../src/analysis/path-roles';
import { placeOfCronChange, cronLines, ROOT_CRONTAB } from '../../src/analysis/rehearsed/cron';
import { firstStepWith } from '../../src/analysis/rehearsed/data';
import {
  commandChanging,
  hasUnrun,
  hasUnrunCode,
  inHook,
  placeOfCommand,
  stepAt,
  isUncertain,
  stepsOf,
} from '../../src/analysis/rehearsed/steps';
import type { Effect } from '../../src/analysis/shell/effects';
import { effectsIn } from '../../src/analysis/shell/life-cycle';
import { mayEqual } from '../../src/analysis/shell/values/value';
import { judgedSteps, type JudgedStep } from '../../src/analysis/verdict/judge';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { NasFile } from '../../src/package/rehearsal-record';
import { groupBy } from '../../src/support/collections';
import { isWithin } from '../../src/support/paths';
import { quote } from '../../src/support/wording';
import { HOME, hooksAlone, made, ran, withFiles } from './samples';
import { REHEARSED, someOf } from './wording';

/** An account still owns its files on the shares, and a tool's own settings are not the package's doing. */
const MAY_STAY = /\/etc\/(passwd|group|shadow)-?$|^\/root\/|^\/var\/spool\//;

function isLeft(pkg: Package, { path, kind, content = '' }: NasFile): boolean {
  if (kind === 'link' && isWithin(content, homeOf(pkg))) return true;
  return (
    kind !== 'folder' &&
    !isOnDataVolume(path) &&
    !isDisposable(pkg, path) &&
    !isWithin(path, CRONTABS_DIR) &&
    !MAY_STAY.test(path)
  );
}

/** Whether a hook of the uninstall that has failed was to do such a thing. That failure is the fault. */
const wasCutOff = (pkg: Package, isMeant: (effect: Effect) => boolean): boolean =>
  stepsOf(pkg, 'uninstall').some((step) => step.trouble && effectsIn(pkg, 'uninstall', step).some(isMeant));

function fileFaults(pkg: Package, end: JudgedStep): Fault[] {
  const left = end.after.files.filter(
    (file) =>
      isLeft(pkg, file) &&
      !isUncertain(end, file.path) &&
      !wasCutOff(pkg, (effect) => effect.type === 'remove' && mayEqual(effect.path, file.path)),
  );
  return [...groupBy(left, ({ path }) => persists(path))].map(([isLasting, files]): Fault => {
    const [{ path }] = files;
    const step = firstStepWith(pkg, path);
    const names = files.map((file) => `${file.origin === 'nas' ? 'its change to' : `the ${file.kind}`} ${file.path}`);
    return {
      at: step?.run ? placeOfCommand(pkg, step, commandChanging(step, path)) : inHook(pkg, 'pre-uninstall.sh'),
      journeys: ['uninstall'],
      severity: isLasting ? 'warning' : 'notice',
      subject: { kind: 'path', path },
      problem: `An uninstall leaves ${someOf(names)} on the NAS${isLasting ? ' for good' : ' until the next reboot'}.`,
      advice: `Undo that in pre-uninstall.sh.${files.some(({ kind }) => kind === 'link') ? ' ADM makes and removes the links that register.symbolic-link names.' : ''}`,
    };
  });
}

function cronFaults(pkg: Package, end: JudgedStep): Fault[] {
  const line = cronLines(end.after).find((one) => one !== SAMPLE_NAS.cronLine);
  const step = judgedSteps(pkg).find(({ after }) => line !== undefined && cronLines(after).includes(line));
  const isMeantToGo =
    isUncertain(end, ROOT_CRONTAB) ||
    hasUnrun(stepsOf(pkg, 'uninstall'), (name) => name === 'crontab') ||
    wasCutOff(pkg, (effect) => effect.type === 'command' && effect.name === 'crontab');
  if (line === undefined || !step || isMeantToGo) return [];
  const problem = `An uninstall leaves the cron line ${quote(line)}, which goes on running.`;
  return [
    {
      at: placeOfCronChange(pkg, step),
      subject: { kind: 'path', path: ROOT_CRONTAB },
      journeys: ['uninstall'],
      problem,
      advice:
        'Take it out in pre-uninstall.sh, where MARK is a word that only this line has:\ncrontab -l | grep -vF MARK | crontab -',
    },
  ];
}

const LINK = '/usr/local/bin/notesd';
const LINKS = {
  'post-install.sh': [
    'for name in $(ls "$APKG_PKG_DIR/bin"); do',
    '  ln -sf "$APKG_PKG_DIR/bin/$name" /usr/local/bin',
    'done',
  ],
};
const LINKED = {
  'install post-install.sh': {
    ...withFiles(made(LINK, `${HOME}/bin/notesd`, { kind: 'link' })),
    trace: [ran(3, 'ln', '-sf', `${HOME}/bin/notesd`, '/usr/local/bin')],
  },
};

export const leftover: Rule = {
  id: 'rehearsal/leftover',
  severity: 'warning',
  summary: 'An uninstall leaves a link, a file, a cron line or a change to the system.',
  why: 'ADM removes the home and the links that it made itself, and nothing else. What lies in RAM goes with the next reboot, and is a notice. Data on a share, logs and accounts may stay.',
  authority: REHEARSED,
  needs: 'rehearsal',
  examples: {
    wrong: hooksAlone(LINKS, LINKED),
    right: hooksAlone(
      { ...LINKS, 'pre-uninstall.sh': [`rm -f ${LINK}`] },
      { ...LINKED, 'uninstall pre-uninstall.sh': withFiles() },
    ),
  },
  check(pkg): Iterable<Fault> {
    const end = stepAt(pkg, 'uninstall', 'post-uninstall.sh');
    return end && !hasUnrunCode(pkg, stepsOf(pkg, 'uninstall'))
      ? [...fileFaults(pkg, end), ...cronFaults(pkg, end)]
      : [];
  },
};
