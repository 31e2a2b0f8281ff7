import type { Settings } from '../settings/settings';
import { memoiseWeakly } from '../support/memo';
import type { ArchiveFacts } from './archive-facts';
import type { Rehearsal } from './rehearsal-record';
import type { Placed } from './source/placing';
import type { Store } from './source/store';
import type { Tree } from './tree';

/** Values given for one build, which replace those in config.json. */
export interface Stamp {
  readonly version?: string;
  readonly architecture?: string;
}

/** What staging learnt beyond the entries that ship. */
export interface Staging extends Omit<Placed, 'entries'> {
  /** Where the source lies. */
  readonly store: Store;
  /** Set where what ships depends on the architecture. */
  readonly restage?: (architecture: string) => Package;
}

/** The version that users have, and will upgrade from. */
export interface Previous {
  readonly pkg: Package;
  /** Where it is on disk. */
  readonly path: string;
  /** Where it came from, for the user: its path, or its release. */
  readonly label: string;
}

/** What lint and pack both read: one package, staged for one build. */
export interface Package {
  /** A source is normalised when it is packed, an .apk is final, and a bare config.json has no other files. */
  readonly origin: 'source' | 'apk' | 'config';
  /** The entries that ship, with their content as the author saved it. */
  readonly tree: Tree;
  /** The topmost paths of the source that do not ship. */
  readonly leftOut: readonly string[];
  readonly stamp: Stamp;
  readonly settings: Settings;
  /** Set where the origin is a source. */
  readonly staging?: Staging;
  /** The source came in a way that carries no modes, as a browser's upload of a folder does. */
  readonly modesUnknown?: boolean;
  /** Set where the origin is an .apk. */
  readonly archive?: ArchiveFacts;
  /** Set for the build that was rehearsed. */
  readonly rehearsal?: Rehearsal;
  /** The version that its rehearsal upgraded from. */
  readonly earlier?: Package;
  /** Set where an earlier version was given. */
  readonly previous?: Previous;
  /** This build is about to be published. */
  readonly isRelease?: boolean;
  /** Comments and "ignore" silence nothing. */
  readonly showsSuppressed?: boolean;
}

/** A fact about a package, computed once and on demand. */
export const fact = <T>(compute: (pkg: Package) => T): ((pkg: Package) => T) => memoiseWeakly(compute);
