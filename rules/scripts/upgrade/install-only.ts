import { isTemporary } from '../../../src/adm/folders';
import { homeOf, pathText } from '../../../src/analysis/home';
import { roleOf } from '../../../src/analysis/path-roles';
import { absencesOf } from '../../../src/analysis/presence/absences';
import { upgradeOf } from '../../../src/analysis/presence/upgrade';
import type { Effect, EffectOf } from '../../../src/analysis/shell/effects';
import { effectsIn, shellOf } from '../../../src/analysis/shell/life-cycle';
import { extentOf } from '../../../src/analysis/shell/queries';
import { isKnown, knownPath } from '../../../src/analysis/shell/values/value';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import type { PathSet } from '../../../src/support/path-set';
import { isWithin } from '../../../src/support/paths';
import { count } from '../../../src/support/wording';
import { guide } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

type Change = EffectOf<'create' | 'link' | 'edit' | 'attributes'>;

const changesIn = (effects: readonly Effect[]): Change[] =>
  effects.filter(
    (effect) =>
      effect.type === 'create' || effect.type === 'link' || effect.type === 'edit' || effect.type === 'attributes',
  );

const pathsOf = (effects: readonly { readonly path: string }[]): PathSet => extentOf(effects.map(({ path }) => path));

/** Returns a test of whether an upgrade does the same as a change, or brings its result back. */
function repeatsIn(effects: readonly Effect[]): (change: Change) => boolean {
  const changes = changesIn(effects);
  const isPlain = (one: Change): boolean => one.type === 'create' && one.from === undefined && isKnown(one.path);
  const contents = changes.filter(({ type }) => type !== 'attributes');
  const made = pathsOf(contents);
  const filled = pathsOf(contents.filter((one) => !isPlain(one)));
  const adjusted = pathsOf(changes.filter(({ type }) => type === 'attributes'));
  return ({ type, path }) => {
    const known = knownPath(path);
    return filled.covers(known) || (type === 'attributes' ? adjusted.overlaps(known) : made.reaches(known));
  };
}

/** Whether the app, or the upgrade's own hook, seems to need the result of a change. */
function mattersTo(pkg: Package, install: readonly Effect[], later: readonly Effect[]): (change: Change) => boolean {
  const needed = pathsOf(
    later
      .filter((effect) => effect.type === 'use' || effect.type === 'need-folder')
      .filter((effect) => effect.path !== homeOf(pkg) && !(effect.type === 'use' && effect.how === 'probe')),
  );
  // What is prepared in the home and then copied out of it has done its work.
  const handedOn = extentOf(
    install.flatMap((one) => (one.type === 'create' && !isWithin(one.path, homeOf(pkg)) && one.from) || []),
  );
  return (change) => {
    if (
      change.type === 'create' &&
      change.kind === 'folder' &&
      change.from === undefined &&
      shellOf(pkg).entryAt(change.path)
    )
      return false;
    if (needed.reaches(change.path)) return true;
    if (handedOn.reaches(change.path)) return false;
    if (change.type === 'link' || change.type === 'edit') return true;
    if (change.type === 'attributes') return change.owner !== undefined && !/^(root|0)$/.test(change.owner);
    return (change.kind === 'folder' || change.from !== undefined) && roleOf(pkg, change.path) !== 'transient';
  };
}

const VERBS = { create: 'makes', link: 'makes', edit: 'changes', attributes: 'sets the owner or mode of' } as const;

const linkingOn = (statuses: string): Example =>
  postInstall('case "$APKG_PKG_STATUS" in', `  ${statuses}) ln -s /share/Notes "$APKG_PKG_DIR/data" ;;`, 'esac');

export const installOnly: Rule = {
  id: 'scripts/install-only',
  severity: 'warning',
  summary: "post-install.sh sets up the app's home on a first install, and not on an upgrade.",
  why: 'An upgrade removes the old home and unpacks a new one, so what was done to the old one is gone. What the upgrade puts back from a saved copy, or each start makes again, is accepted.',
  authority: guide('4.1'),
  about: 'place',
  examples: { wrong: linkingOn('install'), right: linkingOn('install|upgrade') },
  *check(pkg): Iterable<Fault> {
    const install = effectsIn(pkg, 'install', { hook: 'post-install.sh' });
    // A saved copy that only a first install puts back is scripts/not-restored's.
    const saved = extentOf(
      upgradeOf(pkg).before.flatMap((one) => (one.type === 'create' && isTemporary(one.path) ? one.path : [])),
    );
    const isRestored = (one: Change): boolean => one.type === 'create' && saved.covers(one.from ?? '/');
    const inHome = changesIn(install).filter((one) => isWithin(one.path, homeOf(pkg)) && !isRestored(one));
    if (inHome.length === 0 || !shellOf(pkg).isComplete) return;
    const { after } = upgradeOf(pkg);
    const programsOn = (effects: readonly Effect[]): (number | undefined)[] =>
      effects.flatMap((one) =>
        one.type === 'unseen' && !one.run.action && !one.command?.name.startsWith('docker')
          ? one.command?.program.at.start
          : [],
      );
    // A program that the upgrade alone runs may do the same work.
    const common = new Set(programsOn(install));
    if (programsOn(after).some((place) => !common.has(place))) return;
    const [isRepeated, matters] = [repeatsIn(after), mattersTo(pkg, install, after)];
    const removed = pathsOf(install.filter((effect) => effect.type === 'remove').filter(({ path }) => isKnown(path)));
    // A saved copy cannot be put back into a folder that is not there.
    const unmade = new Set(
      absencesOf(pkg).flatMap(({ need, journey, missing }) =>
        journey === 'upgrade' && need.type === 'need-folder' ? missing : [],
      ),
    );
    const lost = inHome.filter(
      (change) =>
        (unmade.has(change.path) || !isRepeated(change)) &&
        matters(change) &&
        (change.type === 'link' || !removed.covers(change.path)),
    );
    const [first] = lost;
    if (!first) return;
    const others = new Set(lost.map(({ path }) => path)).size - 1;
    yield {
      at: first.arg.at,
      problem: `Only a first install ${VERBS[first.type]} ${pathText(pkg, first.path)}${others > 0 ? ` (and ${count(others, 'more path')})` : ''}. An upgrade starts from a new home, so after one this is undone.`,
      advice: 'Do it whatever $APKG_PKG_STATUS is, or save the result in pre-install.sh and put it back.',
    };
  },
};
