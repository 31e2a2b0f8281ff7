// What changed between two versions, as plain data. Programs read it as JSON: add fields, but never rename or remove one.
import type { FootprintItem } from '../../analysis/footprint/item';

/** A side is absent where that version has none. */
export interface Pair<T> {
  readonly old?: T;
  readonly new?: T;
}

export type Change = 'added' | 'removed' | 'changed';

export interface ConfigChange extends Pair<unknown> {
  /** Such as "general.version". An array is one value. */
  readonly key: string;
}

/** Each pair is set only where its sides differ. */
export interface FileChange {
  readonly path: string;
  readonly change: Change;
  /** Set where a side is not a plain file. */
  readonly kind?: Pair<string>;
  /** Set where the content differs, even if its size does not. */
  readonly size?: Pair<number>;
  /** In octal digits. */
  readonly mode?: Pair<string>;
  readonly owner?: Pair<string>;
  readonly target?: Pair<string>;
}

/** As in a unified diff: each line starts with "+", "-" or a space. */
export interface Hunk {
  readonly oldStart: number;
  readonly newStart: number;
  readonly lines: readonly string[];
}

export interface ScriptChange {
  readonly path: string;
  readonly change: Change;
  readonly hunks: readonly Hunk[];
}

export interface DiffSide {
  readonly path: string;
  readonly package?: string;
  readonly version?: string;
}

export interface PackageDiff {
  readonly old: DiffSide;
  readonly new: DiffSide;
  readonly config: readonly ConfigChange[];
  /** An item that only moved to another place is in neither. */
  readonly footprint: { readonly added: readonly FootprintItem[]; readonly removed: readonly FootprintItem[] };
  /** The hooks, and the package's scripts that they run. */
  readonly hooks: readonly ScriptChange[];
  readonly files: readonly FileChange[];
}

export const changeOf = (old: unknown, now: unknown): Change =>
  old === undefined ? 'added' : now === undefined ? 'removed' : 'changed';
