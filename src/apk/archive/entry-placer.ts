// Decides where each entry of an archive belongs, and counts it against the limits.
import { limitEnforcer, LimitError, type Limits } from '../../support/limits';
import { childOf, parentOf } from '../../support/paths';
import { byteSize, clip, count, quote } from '../../support/wording';

/** "special" is a device or a named pipe. */
export type ArchivedKind = 'file' | 'folder' | 'link' | 'hard link' | 'special';

export interface Claim {
  /** As the archive spells it. */
  readonly name: string;
  readonly kind: ArchivedKind;
  readonly size: number;
  /** Of a soft or a hard link; else empty. */
  readonly target: string;
}

export interface Placement extends Claim {
  /** From the root, with no "./"; "" is the root. A hard link's target is such a path too. */
  readonly path: string;
  /** Why the entry must not be unpacked, in words that follow its name. Its path means nothing then. */
  readonly hazard?: string;
}

/** Linux takes no longer path. */
const LONGEST_NAME = 4096;
const MOST_NAME_BYTES = 32 * 2 ** 20;

function pathOf(name: string, under: string): string | undefined {
  const parts = name.split('/').filter((part) => part !== '' && part !== '.');
  if (parts.length === 0) return under;
  return name.startsWith('/') || parts.includes('..') ? undefined : childOf(under, parts.join('/'));
}

const FOLDER: Claim = { name: '', kind: 'folder', size: 0, target: '' };

/** One placer serves all the tar files of a package, since they unpack to one folder. */
export class EntryPlacer {
  private readonly placed = new Map<string, Claim>([['', FOLDER]]);
  private readonly enforceLimits: (path: string, size: number) => void;
  private nameBytes = 0;

  constructor(limits: Limits) {
    this.enforceLimits = limitEnforcer(limits);
  }

  /** `under` is the folder that the archive unpacks to. `overhead` is unpacked bytes that are not content. */
  place(claim: Claim, under = '', overhead = 0): Placement {
    if (Math.max(claim.name.length, claim.target.length) > LONGEST_NAME) {
      throw new LimitError(`${clip(claim.name, 60)} is past the limit of ${count(LONGEST_NAME, 'byte')} for a name.`);
    }
    const path = pathOf(claim.name, under);
    const linkedPath = claim.kind === 'hard link' ? pathOf(claim.target, under) : undefined;
    const linked = linkedPath === undefined ? undefined : this.placed.get(linkedPath);
    // A hard link counts as one more of what it leads to.
    const actual = linked?.kind === 'file' || linked?.kind === 'link' ? linked : claim;
    this.countAgainstLimits(path ?? claim.name, actual.size + overhead, actual.target);
    const refused = (hazard: string): Placement => ({ ...claim, path: '', hazard });
    if (path === undefined) return refused(claim.name.startsWith('/') ? 'is an absolute path' : 'climbs with ".."');
    if (actual.kind === 'hard link') {
      return refused(`is a hard link to ${quote(claim.target)}, which is no file of the package`);
    }
    const hazard = this.clashAt(path, actual.kind);
    if (hazard) return refused(hazard);
    this.placed.set(path, actual);
    for (let folder = parentOf(path); !this.placed.has(folder); folder = parentOf(folder)) {
      this.countAgainstLimits(folder, 0, '');
      this.placed.set(folder, FOLDER);
    }
    const { kind, size, target } = actual.kind === 'link' ? actual : claim;
    return { name: claim.name, path, kind, size, target: kind === 'link' ? target : (linkedPath ?? '') };
  }

  private clashAt(path: string, kind: ArchivedKind): string | undefined {
    let folder = parentOf(path);
    while (!this.placed.has(folder)) folder = parentOf(folder);
    const [holder, earlier] = [this.placed.get(folder)?.kind, this.placed.get(path)?.kind ?? kind];
    if (holder === 'link') return `is written through the soft link ${quote(folder)}`;
    if (holder !== 'folder') return `is inside ${quote(folder)}, which is not a folder`;
    if (earlier === kind) return undefined;
    return `takes the place of ${earlier === 'link' ? 'a soft link' : 'another kind of entry'} of the same name`;
  }

  private countAgainstLimits(path: string, size: number, target: string): void {
    this.enforceLimits(path, size);
    if ((this.nameBytes += path.length + target.length) > MOST_NAME_BYTES) {
      throw new LimitError(`The package is past the limit of ${byteSize(MOST_NAME_BYTES)} for all its names.`);
    }
  }
}
