import {
  APPS_DIR,
  CUSTOMARY_FOLDERS,
  ENTWARE_DIR,
  isAdmsOwn,
  isOnDataVolume,
  isTemporary,
  persists,
  SYSTEM_VOLUME,
} from '../../src/adm/folders';
import { dependenciesOf } from '../../src/analysis/config/values';
import { homeOf, packageName, pathText } from '../../src/analysis/home';
import { isTakenForHome } from '../../src/analysis/presence/mistaken-homes';
import type { EffectOf } from '../../src/analysis/shell/effects';
import { effectsOf, shellOf } from '../../src/analysis/shell/life-cycle';
import { isKnown, knownStart } from '../../src/analysis/shell/values/value';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { placeKey } from '../../src/package/place';
import { distinctBy, groupBy } from '../../src/support/collections';
import { ancestorsOf, isWithin, isWithinAny, parentOf, PathSet } from '../../src/support/paths';
import { list } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';
import { meantPath } from './misspelling';

type Write = EffectOf<'create' | 'link' | 'edit'>;

function isAllowed(pkg: Package, { type, path }: Write): boolean {
  const world = shellOf(pkg);
  if (isWithin(path.toLowerCase(), world.home.toLowerCase()) || isOnDataVolume(path)) return true;
  if (isTemporary(path) || isWithinAny(path, CUSTOMARY_FOLDERS)) return true;
  if (isWithin(path, ENTWARE_DIR) && dependenciesOf(pkg).has('entware')) return true;
  // What is known of the path must be enough to tell where it is.
  const allowed = [world.home, '/volume1', '/share', '/home', '/tmp', '/var/run', ...CUSTOMARY_FOLDERS];
  if (!isKnown(path) && allowed.some((folder) => folder.startsWith(knownStart(path)))) return true;
  if (isWithin(path, APPS_DIR) && (packageName(pkg) === undefined || isTakenForHome(pkg, path))) return true;
  return type === 'link'
    ? isWithin(path, '/usr/local')
    : type === 'create' && /^\/usr\/local(\/[^/]+)?$/.test(path) && world.isFolder(path);
}

/** The links in RAM that each start makes again, and the folders that are made only to hold them. */
function renewedLinks(writes: readonly Write[]): Set<string> {
  const links = writes.filter(
    ({ type, path, run }) => type === 'link' && run.action === 'start' && !persists(path) && !isAdmsOwn(path),
  );
  const paths = new Set(links.map(({ path }) => path));
  const holdsFiles = new Set(writes.filter(({ path }) => !paths.has(path)).map(({ path }) => parentOf(path)));
  return new Set([...paths, ...[...paths].map(parentOf).filter((folder) => !holdsFiles.has(folder))]);
}

/** What an install or an upgrade writes and removes again, such as a copy of the settings. */
function passingWrites(pkg: Package): Set<Write> {
  const passing = new Set<Write>();
  for (const effects of groupBy(effectsOf(pkg, 'create', 'remove'), ({ run }) => run.journey).values()) {
    const removedLater = new PathSet();
    for (const effect of effects.filter(({ run }) => run.hook?.endsWith('-install.sh')).reverse()) {
      if (effect.type === 'remove') removedLater.add(effect.path);
      else if (removedLater.covers(effect.path)) passing.add(effect);
    }
  }
  return passing;
}

function explain(pkg: Package, { type, path, run }: Write): Omit<Fault, 'at'> {
  const text = pathText(pkg, path);
  const keep = "Keep it in the app's home ($APKG_PKG_DIR) or in a shared folder";
  const meant = meantPath(path);
  // An edit that each start makes anew does survive a boot.
  const severity = type === 'edit' && run.hook === 'start-stop.sh' && !persists(path) ? 'notice' : 'warning';
  if (isAdmsOwn(path) || (type === 'edit' && isWithinAny(path, [SYSTEM_VOLUME, '/usr/builtin', '/usr/etc']))) {
    return {
      severity,
      problem: `This changes ${text}, which is ADM's own. ADM may overwrite it at a boot or an update, and a mistake in it harms the whole NAS.`,
      advice: "Leave it as it is, or tell the user which of ADM's settings to change.",
    };
  }
  if (isWithin(path, SYSTEM_VOLUME)) {
    return {
      problem: `${text} is on /volume0, the small volume that holds the system, which is not for apps' data.`,
      advice: `${keep}.`,
    };
  }
  if (isWithin(path, APPS_DIR)) {
    return {
      problem: `${text} is in the home of another app than this one, which is ${homeOf(pkg)}, so it is not removed with this app.`,
      advice: `${keep}.`,
    };
  }
  if (isWithinAny(path, ['/usr/local', '/usr/builtin', '/usr/etc'])) {
    return {
      problem: `${text} is outside the app's home, so it stays behind when the app is removed; the guide allows soft links alone under /usr/local.`,
      advice: `${keep}, and link to it with ln -s or register.symbolic-link.`,
    };
  }
  return {
    severity,
    problem: `${text} is outside the app's home, on the NAS's root, which is in RAM${run.action === 'start' ? ', is shared with ADM and every other app,' : ''} and is rebuilt at each boot.`,
    advice: meant ? `Did you mean ${pathText(pkg, meant)}?` : `${keep}, and put any soft link to it under /usr/local.`,
  };
}

export const outsideHome: Rule = {
  id: 'paths/outside-home',
  severity: 'warning',
  summary: "A script writes outside the app's home and the data volumes.",
  why: `The root of a NAS is in RAM, and /volume0 is the system's. Files belong in the app's home or on a data volume, with soft links under /usr/local. A link in RAM that each start makes again is accepted, and so are what the install hooks remove again, temporary folders and ${list(CUSTOMARY_FOLDERS, 'and')}.`,
  authority: guide('1.2 and 2.1'),
  isGeneral: true,
  examples: {
    wrong: postInstall('cp "$APKG_PKG_DIR/bin/notesd" /usr/bin/notesd'),
    right: postInstall('ln -sf "$APKG_PKG_DIR/bin/notesd" /usr/local/bin/notesd'),
  },
  *check(pkg): Iterable<Fault> {
    const passing = passingWrites(pkg);
    const outside = effectsOf(pkg, 'create', 'link', 'edit').filter(
      (write) =>
        write.path.startsWith('/') &&
        write.run.journey !== 'uninstall' &&
        write.run.action !== 'stop' &&
        !passing.has(write) &&
        !isAllowed(pkg, write),
    );
    const renewed = renewedLinks(outside);
    const written = new Set(outside.map(({ path }) => path).filter((path) => !renewed.has(path)));
    // A backup beside a file is a part of the change to that file.
    const isBackup = (write: Write): boolean =>
      write.type === 'create' &&
      write.from !== undefined &&
      written.has(write.from) &&
      write.path.startsWith(`${write.from}.`);
    const writes = outside.filter((write) => written.has(write.path) && !isBackup(write));
    const topmost = distinctBy(writes, ({ path }) => path).filter(
      ({ path }) => !ancestorsOf(path).some((folder) => written.has(folder)),
    );
    for (const write of distinctBy(topmost, ({ arg }) => placeKey(arg.at)))
      yield { at: write.arg.at, subject: { kind: 'path', path: write.path }, ...explain(pkg, write) };
  },
};
