// The permission bits that entries ship with.
import { CONFIG, CONTROL } from '../adm/layout';
import { isWithin } from '../support/paths';
import { isElf } from '../support/signatures';
import { controlFile, controlFolder } from './control';
import { readBytes, type Entry, type FileEntry } from './entry';
import type { Package } from './package';
import { treeFact, type Tree } from './tree';

const [OWNER_RUN, SHARED_READ, LESS_SHARED_WRITE] = [0o100, 0o044, 0o755];
const PROGRAM_HEAD_BYTES = 20;

const runnableWhereReadable = (mode: number): number => mode | ((mode & 0o444) >> 2);

/** Nobody makes CONTROL and config.json private on purpose, so the read bits that both lack are the umask's work. */
const readBitsLostToUmask = treeFact((tree): number => {
  const config = controlFile(tree, CONFIG);
  const folder = tree.get(controlFolder(tree) ?? '');
  return config && folder ? SHARED_READ & ~(config.mode | folder.mode) : 0;
});

function withoutUmask(tree: Tree, mode: number): number {
  const lost = readBitsLostToUmask(tree);
  const isTighterThanUmask = ((mode | lost) & SHARED_READ) !== SHARED_READ;
  if (isTighterThanUmask) return mode;
  return mode | lost | (mode & OWNER_RUN ? lost >> 2 : 0);
}

function isProgramInBin(file: FileEntry): boolean {
  if (!/(^|\/)s?bin\//.test(file.path)) return false;
  const head = readBytes(file, 0, PROGRAM_HEAD_BYTES);
  return isElf(head) || head.toString('latin1', 0, 2) === '#!';
}

/** The mode of an entry outside CONTROL, where the settings give none. */
function payloadMode(tree: Tree, entry: Entry): number {
  if (entry.kind === 'link') return 0o777;
  const mode = withoutUmask(tree, entry.mode) & LESS_SHARED_WRITE;
  // Windows has no run bit, for folders either.
  const lacksRunBit = (mode & OWNER_RUN) === 0 && (entry.kind === 'folder' || isProgramInBin(entry));
  return lacksRunBit ? runnableWhereReadable(mode) : mode;
}

/** The mode of an entry in CONTROL, whose path from there is `name`. */
function controlMode(entry: Entry, name: string): number {
  if (entry.kind === 'link') return 0o777;
  // The vendor's packer leaves the modes in CONTROL's own folders alone, so a program there can run.
  const isNestedProgram = name.includes('/') && (entry.mode & OWNER_RUN) !== 0;
  return entry.kind === 'folder' || /\.(sh|py)$/i.test(name) || isNestedProgram ? 0o755 : 0o644;
}

/** The mode that an entry has on the NAS. `given` is what the settings say of it. */
export function shippedMode(
  { tree, settings, origin }: Package,
  entry: Entry,
  given = settings.attributesOf(entry.path),
): number {
  if (origin === 'apk') return entry.mode;
  const folder = controlFolder(tree) ?? CONTROL;
  if (isWithin(entry.path, folder)) return controlMode(entry, entry.path.slice(folder.length + 1));
  return (entry.kind === 'link' ? undefined : given.mode) ?? payloadMode(tree, entry);
}
