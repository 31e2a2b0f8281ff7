// Turns a source into the view of it that ships. The source is never written to.
import { CONFIG } from '../adm/layout';
import { dependsOnArchitecture, type Settings } from '../settings/settings';
import { member, scalarText } from '../support/json/node';
import { parseJson } from '../support/json/parse';
import { LIMITS, type Limits } from '../support/limits';
import { nameOf, parentOf } from '../support/paths';
import { controlFile } from './control';
import type { Entry } from './entry';
import { textOf } from './file-text';
import { OMISSIONS } from './omissions';
import type { Package, Staging, Stamp } from './package';
import { place, type Placed } from './source/placing';
import type { Source } from './source/store';
import { treeStore } from './source/tree-store';
import { Walker } from './source/walk';
import { Tree } from './tree';

export interface StageOptions {
  readonly limits?: Limits;
  /** The output folder from the package's root, so that what an earlier run wrote there is left out. */
  readonly outDir?: string;
}

/** A key of config.json as it is written, or "". */
export function declared(tree: Tree, key: 'package' | 'architecture'): string {
  const file = controlFile(tree, CONFIG);
  return (file && scalarText(member(parseJson(textOf(tree, file).text).root, 'general', key))) ?? '';
}

/** An output folder inside the package must not make the second build differ from the first. */
function earlierOutput(tree: Tree, outDir: string): { files: Entry[]; emptied: Entry[] } {
  const folder = outDir === '' ? tree.get('') : tree.entries.find(({ path, source = path }) => source === outDir);
  const built = tree.children(folder?.path ?? outDir).filter(({ path }) => /_.+\.apk(\.sha256)?$/.test(nameOf(path)));
  const prefix = built.length > 0 ? `${declared(tree, 'package')}_` : '';
  const files = built.filter(({ path }) => nameOf(path).startsWith(prefix));
  const emptied: Entry[] = [];
  for (let next = folder, gone = files.length; next?.kind === 'folder' && next.path !== ''; gone = 1) {
    if (tree.children(next.path).length > gone) break;
    emptied.push(next);
    next = tree.get(parentOf(next.path));
  }
  return { files, emptied };
}

function withoutEarlierOutput({ entries, ...rest }: Placed, outDir?: string): Omit<Staging, 'store'> & { tree: Tree } {
  const tree = new Tree(entries);
  const { files, emptied } = outDir === undefined ? { files: [], emptied: [] } : earlierOutput(tree, outDir);
  const dropped = new Set([...files, ...emptied]);
  if (dropped.size === 0) return { ...rest, tree };
  const omissions = new Map(rest.omissions);
  for (const { path, source = path } of files) omissions.set(source, 'output');
  return { ...rest, omissions, tree: new Tree(tree.entries.filter((entry) => !dropped.has(entry))) };
}

/** Stages a source for the architecture that its config.json names. */
export function stage(source: Source, settings: Settings, { limits = LIMITS, outDir }: StageOptions = {}): Package {
  const walker = new Walker(source, settings, limits);
  const own = walker.own();
  const varies = settings.map.some(dependsOnArchitecture);
  const stageFor = (architecture: string): Package => {
    const { tree, ...facts } = withoutEarlierOutput(place(walker, own, settings.map, architecture), outDir);
    const staging = { ...facts, store: source.store, restage: varies ? stageFor : undefined };
    return { origin: 'source', tree, leftOut: [...facts.omissions.keys()].sort(), stamp: {}, settings, staging };
  };
  const common = stageFor('');
  return varies ? stageFor(declared(common.tree, 'architecture')) : common;
}

/** Stages entries that are already listed. */
export function stageEntries(entries: Iterable<Entry>, settings: Settings): Package {
  return stage({ store: treeStore(new Tree(entries)), root: '' }, settings);
}

/** The package as it ships with this stamp. */
export function buildOf(pkg: Package, stamp: Stamp): Package {
  const restaged = stamp.architecture === undefined ? undefined : pkg.staging?.restage?.(stamp.architecture);
  return { ...pkg, ...restaged, stamp };
}

/** A phrase for one of the package's `leftOut`. */
export function whyLeftOut({ staging }: Package, path: string): string {
  return OMISSIONS[staging?.omissions.get(path) ?? 'excluded'];
}

/** What ships in none of a package's builds. What one processor's build leaves out, another's may place, and what "map" replaces is there. */
export function leftOutOfAll([first, ...others]: readonly Package[]): readonly string[] {
  if (!first) return [];
  const lists = others.map(({ leftOut }) => new Set(leftOut));
  const isReplaced = (path: string): boolean => first.staging?.omissions.get(path) === 'replaced';
  return first.leftOut.filter((path) => !isReplaced(path) && lists.every((list) => list.has(path)));
}
