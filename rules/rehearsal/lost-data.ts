import { isOnDataVolume, persists } from '../../src/adm/folders';
import { homeOf } from '../../src/analysis/home';
import { placeOfLoss, lostFiles } from '../../src/analysis/rehearsed/data';
import { hasUnrunCode, stepsOf, inHook, stepAt } from '../../src/analysis/rehearsed/steps';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { NasFile } from '../../src/package/rehearsal-record';
import { isWithin, parentOf } from '../../src/support/paths';
import { sh } from '../data/sample-scripts';
import { upgradeReachesInside } from './containers/upgrade';
import { HOME, listening, made, SERVE_PAGE, served, upAndDown, withFiles } from './samples';
import { REHEARSED, namesOf } from './wording';

function* lostAtBoot(pkg: Package): Iterable<Fault> {
  const [stop, started] = [stepAt(pkg, 'reboot', 'stop'), stepAt(pkg, 'reboot', 'start')];
  if (!stop || started?.result?.outcome !== 'passed') return;
  const [first, ...others] = lostFiles(pkg, stop, [started]).filter(({ path }) => !persists(path));
  if (!first) return;
  yield {
    at: inHook(pkg, 'start-stop.sh'),
    subject: { kind: 'path', path: parentOf(first.path) },
    journeys: ['reboot'],
    problem: `A reboot loses ${namesOf(pkg, [first, ...others])}: all outside the volumes is in RAM.`,
    advice: 'Let the app keep its data in a shared folder. If it goes by $HOME, set that in start.',
  };
}

const DATABASE = `${HOME}/notes.db`;
const KEEPS_NOTES = [
  'umask 077',
  `db=${HOME}/$(basename "$0" d).db`,
  '[ -e "$db" ] || head -c 64 /dev/urandom >"$db"',
  SERVE_PAGE,
];
const withNotes = (afterUpgrade: readonly NasFile[], hooks?: Example['files']): Example =>
  served(
    KEEPS_NOTES,
    {
      ...upAndDown(),
      'install start': { after: { ...listening(39876), files: [made(DATABASE, 'notes')] } },
      'upgrade post-install.sh': withFiles(...afterUpgrade),
      'uninstall post-uninstall.sh': withFiles(),
    },
    hooks,
  );

export const lostData: Rule = {
  id: 'rehearsal/lost-data',
  severity: 'warning',
  summary: "An upgrade or a reboot loses the app's data.",
  why: "An upgrade removes the home, and runs the old pre-uninstall.sh. A reboot empties all outside the volumes. Data is what the running app wrote, and a file that the rehearsal puts in the app's shared folders and in the folders that its containers write to. Logs, caches and what the hooks generate are not data.",
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: withNotes([]),
    right: withNotes([made(DATABASE, 'notes')], {
      'CONTROL/pre-install.sh': sh(
        '[ ! -f "$APKG_PKG_DIR/notes.db" ] || cp -a "$APKG_PKG_DIR/notes.db" "$APKG_TEMP_DIR"',
      ),
      'CONTROL/post-install.sh': sh(
        '[ ! -f "$APKG_TEMP_DIR/notes.db" ] || cp -a "$APKG_TEMP_DIR/notes.db" "$APKG_PKG_DIR"',
      ),
    }),
  },
  *check(pkg): Iterable<Fault> {
    yield* lostAtBoot(pkg);
    const [stop, installed, started] = (['stop', 'post-install.sh', 'start'] as const).map((point) =>
      stepAt(pkg, 'upgrade', point),
    );
    if (
      !stop ||
      !installed ||
      !started ||
      upgradeReachesInside(pkg) ||
      hasUnrunCode(
        pkg,
        stepsOf(pkg, 'upgrade').filter(({ action }) => !action),
      )
    )
      return;
    const lost = lostFiles(pkg, stop, [installed, started]);
    const inHome = lost.filter(({ path }) => isWithin(path, homeOf(pkg)));
    if (inHome.length > 0) {
      yield {
        at: inHook(pkg, 'pre-install.sh', 'post-install.sh', 'start-stop.sh'),
        journeys: ['upgrade'],
        problem: `An upgrade loses ${namesOf(pkg, inHome)}: ADM removes the home, and no hook brings that back as it was.`,
        advice:
          'Keep data in a shared folder, or copy it to $APKG_TEMP_DIR in pre-install.sh and back in post-install.sh. A folder that is copied onto one that exists lands inside it.',
      };
    }
    const [first, ...others] = lost.filter(({ path }) => isOnDataVolume(path));
    if (!first) return;
    yield {
      at: placeOfLoss(pkg, 'upgrade', first) ?? inHook(pkg, 'pre-uninstall.sh', 'post-install.sh'),
      journeys: ['upgrade'],
      problem: `An upgrade removes or overwrites ${namesOf(pkg, [first, ...others])}.`,
      advice:
        'An upgrade runs pre-uninstall.sh and both install hooks. Let them leave data alone, and make a file only where it is missing.',
    };
  },
};
