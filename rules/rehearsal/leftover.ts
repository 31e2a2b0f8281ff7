import { isOnDataVolume, persists } from '../../src/adm/folders';
import { CRONTABS_DIR, SAMPLE_NAS } from '../../src/adm/identity';
import { homeOf } from '../../src/analysis/home';
import { isDisposable } from '../../src/analysis/path-roles';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { NasFile, Scene } from '../../src/package/rehearsal-record';
import { groupBy } from '../../src/support/collections';
import { isWithin, parentOf } from '../../src/support/paths';
import { quote } from '../../src/support/wording';
import { firstSceneWith } from './makers';
import { cronLines, cronPlace, ROOTS } from './observations';
import { HOME, hooksAlone, made, ran, withFiles } from './samples';
import { commandNaming, hasFailed, inHook, placeOf, REHEARSED, sceneAt, scenesOf, someOf } from './scenes';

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

function fileFaults(pkg: Package, end: Scene): Fault[] {
  const left = end.after.files.filter((file) => isLeft(pkg, file));
  return [...groupBy(left, ({ path }) => persists(path))].map(([isLasting, files]): Fault => {
    const [{ path }] = files;
    const scene = firstSceneWith(pkg, path);
    const names = files.map((file) => `${file.origin === 'nas' ? 'its change to' : `the ${file.kind}`} ${file.path}`);
    return {
      at: scene?.step
        ? placeOf(pkg, scene, commandNaming(scene, [path, parentOf(path)]))
        : inHook(pkg, 'pre-uninstall.sh'),
      severity: isLasting ? 'warning' : 'notice',
      subject: { kind: 'path', path },
      problem: `An uninstall leaves ${someOf(names)} on the NAS${isLasting ? ' for good' : ' until the next reboot'}.`,
      advice: `Undo that in pre-uninstall.sh.${files.some(({ kind }) => kind === 'link') ? ' ADM makes and removes the links that register.symbolic-link names.' : ''}`,
    };
  });
}

function cronFaults(pkg: Package, end: Scene): Fault[] {
  const line = cronLines(end.after).find((one) => one !== SAMPLE_NAS.cronLine);
  const scene = scenesOf(pkg).find(({ after }) => line !== undefined && cronLines(after).includes(line));
  if (line === undefined || !scene) return [];
  const problem = `An uninstall leaves the cron line ${quote(line)}, which goes on running.`;
  return [
    {
      at: cronPlace(pkg, scene),
      subject: { kind: 'path', path: ROOTS },
      problem,
      advice: 'Take it out in pre-uninstall.sh:\ncrontab -l | grep -vF MARK | crontab -',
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
    commands: [ran('post-install.sh', 3, 'ln', '/usr/local/bin')],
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
    const end = sceneAt(pkg, 'uninstall', 'post-uninstall.sh');
    const isCutShort = scenesOf(pkg).some((scene) => scene.journey === 'uninstall' && hasFailed(scene));
    return end && !isCutShort ? [...fileFaults(pkg, end), ...cronFaults(pkg, end)] : [];
  },
};
