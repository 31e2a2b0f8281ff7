// Folders among the apps' homes that a script takes for its own home, though they are not.
import { APPS } from '../../adm/apps';
import { APPS_DIR } from '../../adm/folders';
import { CONTROL, CONTROL_NAMES } from '../../adm/layout';
import { fact, type Package } from '../../package/package';
import type { Place } from '../../package/place';
import { groupBy } from '../../support/collections';
import { isWithin } from '../../support/paths';
import { isTypoOf } from '../../support/typos';
import { dependenciesOf } from '../config/values';
import { homeOf, packageName } from '../home';
import type { EffectOf } from '../shell/effects';
import { effectsOf } from '../shell/life-cycle';
import { isKnown, knownPath } from '../shell/values/value';

type Reference = EffectOf<'name-home' | 'use' | 'create' | 'attributes' | 'link' | 'edit'>;

export interface MistakenHome {
  /** What stands where the package's name should. */
  readonly name: string;
  /** The name is that of one of the package's own entries: the script has left the package's name out. */
  readonly isNameLeftOut: boolean;
  /** Where the first script that uses it spells it. */
  readonly at: Place;
  /** The other scripts that spell it. */
  readonly alsoIn: readonly string[];
}

const HOME_VARIABLE = /^(PKG|PACKAGE)_?(DIR|PATH|ROOT|HOME)$/i;

const appOf = (path: string): string => (isWithin(path, APPS_DIR) ? (path.split('/')[4] ?? '') : '');
const isProbe = (one: Reference): boolean => one.type === 'use' && one.how === 'probe';

/** Whether a script needs, under another home, a file that this package ships and not every app does. */
function needsOwnFile({ tree }: Package, reference: Reference, usesOwnHome: boolean): boolean {
  const inside = reference.path.split('/').slice(5).join('/');
  if (reference.type !== 'use' || !tree.file(inside) || CONTROL_NAMES.some((name) => inside === `${CONTROL}/${name}`))
    return false;
  // Apps by one author call each other's scripts, which have the same names.
  return reference.how === 'source' || !usesOwnHome || !isWithin(inside, CONTROL);
}

export const mistakenHomes = fact((pkg): MistakenHome[] => {
  const own = packageName(pkg);
  if (own === undefined) return [];
  const references = effectsOf(pkg, 'name-home', 'use', 'create', 'attributes', 'link', 'edit');
  const usesOwnHome = references.some(({ path }) => isWithin(path, homeOf(pkg)));
  return [...groupBy(references, ({ path }) => appOf(path))].flatMap(([name, group]) => {
    const folded = name.toLowerCase();
    const isApp = dependenciesOf(pkg).has(folded) || APPS.some((app) => app.package === folded);
    if (name === '' || !isKnown(name) || folded === own.toLowerCase() || isApp) return [];
    const variables = group.flatMap((one) =>
      one.type === 'name-home' && one.path === `${APPS_DIR}/${name}` ? one.variable : [],
    );
    const uses = group.filter(({ type }) => type !== 'name-home');
    const isNameLeftOut =
      name === CONTROL ||
      uses.some(
        (use) => use.type === 'use' && !isProbe(use) && pkg.tree.get(knownPath(use.path).slice(APPS_DIR.length + 1)),
      );
    // A script that asks whether the folder is there may be looking for another app, or for this one's former name.
    const isTakenForGranted = uses[0] !== undefined && !isProbe(uses[0]);
    const isMistaken =
      isNameLeftOut ||
      (uses.length > 0 && variables.includes('APKG_PKG_DIR')) ||
      (uses.length > 0 && !usesOwnHome && variables.some((variable) => HOME_VARIABLE.test(variable))) ||
      (isTakenForGranted && (isTypoOf(name, own) || uses.some((use) => needsOwnFile(pkg, use, usesOwnHome))));
    const { at } = (group.find(({ arg }) => arg.at.file === uses[0]?.arg.at.file) ?? group[0]).arg;
    const alsoIn = [...new Set(group.map(({ arg }) => arg.at.file))].filter((file) => file !== at.file);
    return isMistaken ? { name, isNameLeftOut, at, alsoIn } : [];
  });
});

const mistakenNames = fact((pkg) => new Set(mistakenHomes(pkg).map(({ name }) => name)));

/** Whether a path is in such a folder, so that whatever else seems wrong with it follows from that. */
export function isTakenForHome(pkg: Package, path: string): boolean {
  return mistakenNames(pkg).has(appOf(path));
}
