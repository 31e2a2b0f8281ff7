// Finds and stages the packages in an uploaded source, as the command does in a folder.
import { RULE_IDS } from '../../../rules/ids';
import { isSystemName } from '../../package/omissions';
import type { Package } from '../../package/package';
import { isControl, packagesBeneath } from '../../package/source/discovery';
import { allExcluded, settingsFor } from '../../package/source/settings-lookup';
import type { Store } from '../../package/source/store';
import { treeStore } from '../../package/source/tree-store';
import type { Tree } from '../../package/tree';
import { stageSource } from '../../run/stage';
import type { Limits } from '../../support/limits';

export interface Found {
  readonly path: string;
  readonly pkg: Package;
}

interface UploadOptions extends Pick<Package, 'modesUnknown'> {
  readonly limits?: Limits;
}

/** The one folder that an archive wraps its files in, or the top. */
function topOf(store: Store): string {
  const [first, second] = store.list('').filter(({ name }) => !isSystemName(name) && !name.startsWith('._'));
  return first?.kind === 'folder' && !second && !isControl(first) ? first.name : '';
}

export const holdsSource = (tree: Tree): boolean => packagesBeneath(treeStore(tree), '').length > 0;

/** A source with no package gives an empty one, which is a finding. */
export async function packagesIn(tree: Tree, { modesUnknown, limits }: UploadOptions = {}): Promise<Found[]> {
  const store = treeStore(tree);
  const beneath = packagesBeneath(store, '');
  const roots = beneath.length > 0 ? beneath : [topOf(store)];
  const found: Found[] = [];
  for (const root of roots) {
    const settings = await settingsFor({ store, root }, RULE_IDS);
    if (settings.excludesPackage) continue;
    found.push({ path: root || '.', pkg: { ...stageSource({ store, root }, settings, { limits }), modesUnknown } });
  }
  if (found.length === 0) throw allExcluded(roots);
  return found;
}
