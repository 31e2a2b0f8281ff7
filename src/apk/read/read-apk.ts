// Reads a built .apk as a package. It streams, and unpacks nothing to disk.
import { noteUnchecked } from '../../analysis/unchecked';
import type { ArchiveFacts, EntryFacts, Escape } from '../../package/archive-facts';
import type { Entry } from '../../package/entry';
import type { Package } from '../../package/package';
import { Tree } from '../../package/tree';
import { NO_SETTINGS, type Settings } from '../../settings/settings';
import { LIMITS, type Limits } from '../../support/limits';
import { UnreadableError } from '../archive/unreadable';
import { SOUND_ARCHIVE } from '../sound-archive';
import { FileSampler, type Wanted } from './file-sampler';
import { openApk, type ApkEntry } from './open-apk';
import { withSniffed, type SniffedFile } from './sniff';
import { memberFacts } from './zip-member';

export interface ReadOptions {
  readonly settings?: Settings;
  /** The name to compare with config.json; without one, none is compared. */
  readonly fileName?: string;
  readonly limits?: Limits;
}

interface Contents extends Pick<ArchiveFacts, 'entries' | 'escapes' | 'strays'> {
  readonly tree: Tree;
}

/** A large program may name its tables only after the stream has passed them. Most archives take one pass. */
const MOST_PASSES = 3;

const renamed = (entry: Entry, path: string): Entry =>
  entry.kind === 'file' ? { ...entry, path, open: () => entry.open() } : { ...entry, path };

export async function contentsOf(
  source: AsyncIterable<ApkEntry>,
  sampler: Pick<FileSampler, 'sample'> = new FileSampler(),
): Promise<Contents> {
  const byPath = new Map<string, Entry>();
  const entries: EntryFacts[] = [];
  const escapes: Escape[] = [];
  const strays: string[] = [];
  for await (const entry of source) {
    const { path, name, member, hazard, kind, mode, target, uid, gid, owner, needsPax } = entry;
    if (hazard) escapes.push({ member, name, hazard });
    else if (entry.isStray) strays.push(...(kind === 'folder' ? [] : [path]));
    else {
      entries.push({ path, kind: kind === 'hard link' ? 'file' : kind, mode, uid, gid, owner, needsPax });
      const linked = kind === 'hard link' ? byPath.get(target) : undefined;
      if (linked) byPath.set(path, renamed(linked, path));
      else if (kind === 'file') byPath.set(path, await sampler.sample(entry));
      else if (kind === 'folder') byPath.set(path, { kind, path, mode });
      else if (kind === 'link') byPath.set(path, { kind, path, mode, target });
    }
  }
  return { tree: new Tree(byPath.values()), entries, escapes, strays };
}

export function builtPackage(tree: Tree, settings: Settings, archive?: ArchiveFacts): Package {
  return { origin: 'apk', tree, leftOut: [], stamp: {}, settings, archive };
}

/**
 * A file that is cut, corrupt or of another kind gives an empty package with `archive.failure` set,
 * for which the engine reports that alone. Throws a LimitError past a limit.
 */
export async function packageIn(
  file: SniffedFile,
  { settings = NO_SETTINGS, fileName, limits = LIMITS }: ReadOptions,
): Promise<Package> {
  try {
    const apk = await openApk(file, limits);
    const wanted: Wanted = new Map();
    for (let pass = 1; ; pass++) {
      const sampler = new FileSampler(wanted);
      const { tree, ...facts } = await contentsOf(apk.entries(), sampler);
      if (sampler.wantsAnotherPass && pass < MOST_PASSES) continue;
      const unchecked = sampler.unchecked();
      if (unchecked) noteUnchecked(tree, unchecked);
      const members = apk.zip.entries.map(memberFacts);
      return builtPackage(tree, settings, { ...facts, fileName, size: apk.zip.size, members, version: apk.version });
    }
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    const failure = { problem: error.problem, advice: error.advice };
    return builtPackage(new Tree([]), settings, { ...SOUND_ARCHIVE, fileName, failure });
  }
}

export function readApk(path: string, options: ReadOptions = {}): Promise<Package> {
  return withSniffed(path, options.limits ?? LIMITS, (file) => packageIn(file, options));
}
