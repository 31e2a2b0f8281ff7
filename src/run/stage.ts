// Stages a package's folder, on this machine or in an upload.
import { RULE_IDS } from '../../rules/ids';
import { CONTROL } from '../adm/layout';
import type { Package } from '../package/package';
import { isControl } from '../package/source/discovery';
import { DISK } from '../package/source/disk-store';
import { settingsFor } from '../package/source/settings-lookup';
import type { Source } from '../package/source/store';
import { stage, stageEntries, type StageOptions } from '../package/staging';
import type { Settings } from '../settings/settings';
import { between } from '../support/disk-paths';
import { isWithin } from '../support/paths';

/** A folder that is no package, and may be of any size, gives an empty one, which is a finding. */
export function stageSource(source: Source, settings: Settings, options: StageOptions): Package {
  const hasControl =
    source.store.list(source.root).some(isControl) || settings.map.some(({ to }) => isWithin(to, CONTROL));
  return hasControl ? stage(source, settings, options) : stageEntries([], { ...settings, map: [] });
}

export function stageFolder(root: string, settings: Settings, outDir: string): Package {
  return stageSource({ store: DISK, root }, settings, { outDir: between(root, outDir) });
}

/** Those of a package on this machine: the given file, or else the nearest. */
export const settingsAt = (root: string, given?: string): Promise<Settings> =>
  settingsFor({ store: DISK, root }, RULE_IDS, given);
