// Gives a built .apk the settings of its source, so that what was silenced for the build does not stop the release.
import { join } from 'node:path';
import { CONFIG, CONTROL } from '../adm/layout';
import { generalText } from '../analysis/config/document';
import type { Package } from '../package/package';
import { packagesBeneath } from '../package/source/discovery';
import { DISK } from '../package/source/disk-store';
import { follow } from '../package/source/store';
import { declared } from '../package/staging';
import { Tree } from '../package/tree';
import { filledIn, type Mapping } from '../settings/settings';
import { UserError } from '../support/errors';
import { childOf, isWithin, nameOf } from '../support/paths';
import { settingsAt } from './stage';

interface Candidate {
  readonly root: string;
  /** Empty where the build writes config.json. */
  readonly name: string;
  readonly architecture: string;
}

function candidateAt(root: string): Candidate {
  const way = follow(DISK, root, [CONTROL, CONFIG]);
  const tree = new Tree(way.status === 'found' ? [DISK.entry(way.location, childOf(CONTROL, CONFIG))] : []);
  return { root, name: declared(tree, 'package'), architecture: declared(tree, 'architecture') };
}

/** A source that cannot be read is not what the user asked about. */
function candidatesIn(folder: string): Candidate[] {
  try {
    return packagesBeneath(DISK, folder).map((path) => candidateAt(join(folder, path)));
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

function sourceOf(apk: Package, candidates: readonly Candidate[]): Candidate | undefined {
  const named = candidates.filter(({ name }) => name === generalText(apk, 'package'));
  const forProcessor = named.filter(({ architecture }) => architecture === generalText(apk, 'architecture'));
  const lone = candidates.length === 1 ? candidates.filter(({ name }) => name === '') : [];
  return [named, forProcessor, lone].find(({ length }) => length === 1)?.[0];
}

/** Where the author may keep what ships at this path. "ignore" names a file by that. */
function keptPaths(path: string, map: readonly Mapping[], architecture: string): string[] {
  return map.flatMap(({ file, isIntoFolder, ...mapping }) => {
    const [from, to] = [filledIn(mapping.from, architecture), filledIn(mapping.to, architecture)];
    const asFile = isIntoFolder && path === childOf(to, nameOf(from)) ? [from] : [];
    const asFolder = to === '' ? [childOf(from, path)] : isWithin(path, to) ? [from + path.slice(to.length)] : [];
    return [...asFile, ...asFolder].map((kept) => file.locate(kept));
  });
}

/** Returns a function that adds to an .apk's settings the levels, ignores and rehearsal of its source, where `folder` holds that. */
export function sourceSettingsIn(folder: string, settingsFile?: string): (apk: Package) => Promise<Package> {
  let candidates: readonly Candidate[] | undefined;
  return async (apk) => {
    const source = sourceOf(apk, (candidates ??= candidatesIn(folder)));
    if (!source) return apk;
    const { levels, ignores, map, rehearsal } = await settingsAt(source.root, settingsFile);
    const architecture = generalText(apk, 'architecture') ?? '';
    const asShipped = ignores.map((ignore) => ({
      ...ignore,
      matches: (path: string): boolean =>
        [path, ...keptPaths(path, map, architecture)].some((one) => ignore.matches(one)),
    }));
    const own = apk.settings;
    return {
      ...apk,
      settings: {
        ...own,
        levels: new Map([...own.levels, ...levels]),
        ignores: [...own.ignores, ...asShipped],
        rehearsal: rehearsal.named.length > 0 ? rehearsal : own.rehearsal,
      },
    };
  };
}
