// Lays what "map" places over what ships under its own name.
import { ARCHITECTURES } from '../../adm/processors';
import { dependsOnArchitecture, filledIn, type Mapping } from '../../settings/settings';
import { ancestorsOf, childOf, nameOf } from '../../support/paths';
import type { Entry } from '../entry';
import type { Omission } from '../omissions';
import { follow, listIfOpen } from './store';
import type { Walked, Walker } from './walk';

/** Why an entry of "map" placed nothing. `from` has the architecture filled in. */
export type MapFault = { readonly mapping: Mapping; readonly from: string } & (
  | { readonly kind: 'missing'; readonly folder: string; readonly name: string; readonly siblings: readonly string[] }
  /** `path` is the link or the submodule on the way, or the path in the package. */
  | { readonly kind: 'link' | 'unfetched' | 'clash' | 'excluded'; readonly path: string }
);

export interface Placed {
  readonly entries: readonly Entry[];
  readonly omissions: ReadonlyMap<string, Omission>;
  /** The folders among the omissions, whose content is not known. */
  readonly closed: readonly string[];
  readonly unfetched: readonly string[];
  readonly mapFaults: readonly MapFault[];
}

/** An architecture that is not one comes from config.json, where it is reported, and must not get into a path. */
function appliesTo(mapping: Mapping, architecture: string): boolean {
  return !dependsOnArchitecture(mapping) || (mapping.architectures ?? ARCHITECTURES).includes(architecture);
}

function walkOne(walker: Walker, mapping: Mapping, architecture: string): (Walked & { to: string }) | MapFault {
  const { store, root } = walker.source;
  const [from, target] = [filledIn(mapping.from, architecture), filledIn(mapping.to, architecture)];
  const names = from.split('/');
  const way = follow(store, store.join(root, mapping.file.locate('')), names);
  if (way.status === 'found') {
    const to = mapping.isIntoFolder && way.kind !== 'folder' ? childOf(target, nameOf(from)) : target;
    const walked = walker.placed(mapping.file.locate(from), way.kind, to);
    const isExcluded = walked.entries.length === 0 && walked.omissions[0]?.[1] === 'excluded';
    return isExcluded ? { mapping, from, kind: 'excluded', path: to } : { ...walked, to };
  }
  const [folder, name = ''] = [names.slice(0, way.index).join('/'), names[way.index]];
  if (way.status === 'link') return { mapping, from, kind: 'link', path: childOf(folder, name) };
  const siblings = listIfOpen(store, way.folder).map((listed) => listed.name);
  return siblings.length === 0 && walker.submodules.has(way.folder)
    ? { mapping, from, kind: 'unfetched', path: folder }
    : { mapping, from, kind: 'missing', folder, name, siblings };
}

/** Folders merge, and a later file replaces an earlier one. A folder never meets a file or a link. */
export function place(walker: Walker, own: Walked, map: readonly Mapping[], architecture: string): Placed {
  const omissions = new Map(own.omissions);
  const mappings = map.filter((mapping) => appliesTo(mapping, architecture));
  if (mappings.length === 0) return { ...own, omissions, mapFaults: [] };
  walker.startBuild(own);
  const entries = new Map(own.entries.map((entry) => [entry.path, entry]));
  const mapFaults: MapFault[] = [];
  const walks = [own];
  const used: string[] = [];
  for (const mapping of mappings) {
    const from = filledIn(mapping.from, architecture);
    const walked = walkOne(walker, mapping, architecture);
    if ('mapping' in walked) {
      mapFaults.push(walked);
      continue;
    }
    // These folders exist in the settings alone, so a finding about one belongs there.
    const implied = ancestorsOf(walked.to).map((path): Entry => ({
      kind: 'folder',
      path,
      mode: 0o755,
      source: mapping.file.path,
    }));
    const arriving = [...implied, ...walked.entries];
    const clash = arriving.find(({ path, kind }) => {
      const there = entries.get(path);
      return there && (there.kind === 'folder') !== (kind === 'folder');
    });
    if (clash) {
      mapFaults.push({ mapping, from, kind: 'clash', path: clash.path });
      continue;
    }
    used.push(mapping.file.locate(from));
    for (const [path, why] of walked.omissions) omissions.set(path, why);
    walks.push(walked);
    for (const entry of arriving) {
      const there = entries.get(entry.path);
      if (there && there.kind !== 'folder') omissions.set(there.source ?? there.path, 'replaced');
      if (there?.kind !== 'folder') entries.set(entry.path, entry);
    }
  }
  for (const path of used) if (omissions.get(path) === 'mapped') omissions.delete(path);
  const [closed, unfetched] = [walks.flatMap((one) => one.closed), walks.flatMap((one) => one.unfetched)];
  return { entries: [...entries.values()], omissions, closed, unfetched, mapFaults };
}
