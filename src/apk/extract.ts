// Unpacks an .apk into a new folder. Nothing is written outside that folder, and nothing is overwritten.
import { closeSync, futimesSync, linkSync, lstatSync, mkdirSync, openSync, renameSync } from 'node:fs';
import { rmSync, symlinkSync, unlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { generalText } from '../analysis/config/document';
import { partialName } from '../package/partial-names';
import { NO_SETTINGS } from '../settings/settings';
import { attempt, cannot, UserError } from '../support/errors';
import { LIMITS, type Limits } from '../support/limits';
import { parentOf } from '../support/paths';
import { quote } from '../support/wording';
import { CONTROL_MEMBER } from './format';
import { openApk, type ApkEntry, type OpenApk } from './read/open-apk';
import { builtPackage, contentsOf } from './read/read-apk';
import { withSniffed } from './read/sniff';

export interface ExtractOptions {
  readonly signal?: AbortSignal;
  readonly limits?: Limits;
}

export interface Extracted {
  readonly folder: string;
  /** Devices, named pipes, and the payload's copies of files in CONTROL. */
  readonly leftOut: readonly string[];
}

/** On Windows these lead to another folder, a drive, a hidden stream or a device. */
const UNSAFE_ON_WINDOWS = /[\\:]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.|\/|$)/i;

/** As the vendor's packer names it. Where config.json does not say, the folder takes the file's name. */
async function folderName(apk: OpenApk, path: string): Promise<string> {
  const pkg = builtPackage((await contentsOf(apk.entries([CONTROL_MEMBER]))).tree, NO_SETTINGS);
  const general = (key: string): string | undefined => generalText(pkg, key) || undefined;
  const parts = [general('name') ?? general('package'), general('version'), general('architecture')];
  if (parts.includes(undefined)) return `${basename(path, '.apk')}_unpacked`;
  return parts.join('_').replace(process.platform === 'win32' ? /[/\\:*?"<>|\p{Cc}]/gu : /[/\\\p{Cc}]/gu, '_');
}

/** Writes into a folder that it has just made. Soft links come last, so that nothing can be written through one. */
class Unpacker {
  readonly leftOut: string[] = [];
  private readonly folders = new Set(['']);
  private readonly files = new Set<string>();
  private readonly links = new Map<string, string>();

  constructor(
    private readonly root: string,
    private readonly signal?: AbortSignal,
  ) {}

  async add(entry: ApkEntry): Promise<void> {
    const { path, kind, target } = entry;
    if (kind === 'folder') {
      this.makeFolder(path, entry.mode);
      return;
    }
    if (kind === 'special' || entry.isStray) return void this.leftOut.push(path);
    this.makeFolder(parentOf(path));
    if (kind === 'link') return void this.links.set(path, target);
    if (kind === 'hard link' && target === path) return;
    // Of two entries with one name the later counts, as in tar.
    if (this.files.has(path)) unlinkSync(join(this.root, path));
    this.files.add(path);
    if (kind === 'hard link') linkSync(join(this.root, target), join(this.root, path));
    else await this.writeFile(entry);
  }

  makeLinks(): void {
    for (const [path, target] of this.links) {
      attempt(`make the soft link ${path}`, () => symlinkSync(target, join(this.root, path)));
    }
  }

  private makeFolder(path: string, mode = 0o755): void {
    if (this.folders.has(path)) return;
    this.makeFolder(parentOf(path));
    // Recursive, since two names that differ in case are one folder on some disks.
    mkdirSync(join(this.root, path), { mode: (mode & 0o777) | 0o700, recursive: true });
    this.folders.add(path);
  }

  private async writeFile({ path, mode, time, body }: ApkEntry): Promise<void> {
    const descriptor = openSync(join(this.root, path), 'wx', (mode & 0o777) | 0o400);
    try {
      for await (const piece of body.pieces()) {
        this.signal?.throwIfAborted();
        writeFileSync(descriptor, piece);
      }
      if (time && time.getTime() >= 0) futimesSync(descriptor, time, time);
    } finally {
      closeSync(descriptor);
    }
  }
}

async function unpack(apk: OpenApk, root: string, signal: AbortSignal | undefined): Promise<string[]> {
  const unpacker = new Unpacker(root, signal);
  for await (const entry of apk.entries()) {
    signal?.throwIfAborted();
    const isUnsafeHere = process.platform === 'win32' && UNSAFE_ON_WINDOWS.test(entry.path);
    const hazard = entry.hazard ?? (isUnsafeHere ? 'is not a name that Windows can hold' : undefined);
    if (hazard) throw new UserError(`${quote(entry.name)} in ${entry.member} ${hazard}, so nothing was extracted.`);
    await unpacker.add(entry).catch((error: unknown) => {
      throw cannot(`extract ${entry.path}`, error);
    });
  }
  unpacker.makeLinks();
  return unpacker.leftOut;
}

function refuseIfTaken(folder: string): void {
  if (!attempt(`write ${folder}`, () => lstatSync(folder, { throwIfNoEntry: false }))) return;
  throw new UserError(`${folder} already exists. Remove it, or give another --destination.`);
}

/** Unpacks into destination/NAME_VERSION_ARCHITECTURE, whole or not at all. */
export function extractApk(path: string, destination: string, options: ExtractOptions = {}): Promise<Extracted> {
  const { signal, limits = LIMITS } = options;
  return withSniffed(path, limits, async (file) => {
    const apk = await openApk(file, limits);
    const folder = join(destination, await folderName(apk, path));
    const partial = join(destination, partialName());
    refuseIfTaken(folder);
    attempt(`write ${folder}`, () => {
      mkdirSync(join(destination), { recursive: true });
      mkdirSync(partial);
    });
    try {
      const leftOut = await unpack(apk, partial, signal);
      refuseIfTaken(folder);
      renameSync(partial, folder);
      return { folder, leftOut };
    } catch (error) {
      rmSync(partial, { recursive: true, force: true });
      throw signal?.aborted ? signal.reason : cannot(`write ${folder}`, error);
    }
  });
}
