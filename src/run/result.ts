import type { FootprintItem } from '../analysis/footprint/item';
import type { BuiltApk } from '../apk/write/write-apk';
import type { Linted } from '../lint/engine';
import type { Finding } from '../lint/finding';
import type { Package } from '../package/package';
import type { Step } from '../package/rehearsal-record';

/** One change that `lint --fix` made. */
export interface Mend {
  readonly rule: string;
  readonly file: string;
  readonly line?: number;
  readonly change: string;
}

export interface ListedEntry {
  readonly path: string;
  readonly kind: 'file' | 'folder' | 'link';
  /** In octal digits. */
  readonly mode: string;
  readonly owner: string;
  readonly group: string;
  readonly size: number;
  readonly target?: string;
  /** Where the author keeps a file or link that "map" places. */
  readonly source?: string;
}

/** What one .apk would hold. */
export interface Contents {
  /** Absent where the package has no usable name, version or architecture. */
  readonly fileName?: string;
  readonly entries: readonly ListedEntry[];
  readonly leftOut: readonly { readonly path: string; readonly reason: string }[];
}

export interface RehearsalResult {
  readonly steps: readonly Step[];
  /** Why there are no steps. */
  readonly reason?: string;
  /** Which build it was, where there are several. */
  readonly architecture?: string;
  /** The version that the upgrade started from, where that is another .apk. */
  readonly from?: string;
  /** The apps that were installed first. */
  readonly with?: readonly string[];
  /** The shared libraries beyond glibc that the package's programs got from this machine, where there are any. */
  readonly lentLibraries?: readonly string[];
}

/** What every report is made from. */
export interface PackageResult extends Partial<Linted> {
  /** The package's folder or .apk file, from where the user stands, with forward slashes. */
  readonly path: string;
  readonly findings: readonly Finding[];
  /** One for each architecture that was asked for, and at least one. */
  readonly builds: readonly Package[];
  /** Set after `lint --fix`. */
  readonly fixed?: readonly Mend[];
  /** Set after packing; empty where the package was not packed. */
  readonly apks?: readonly BuiltApk[];
  /** Set after a dry run: one for each build. */
  readonly contents?: readonly Contents[];
  /** Set after a rehearsal. */
  readonly rehearsal?: RehearsalResult;
  /** Set after a rehearsal, and for the action's log and summary. It is that of the build that was rehearsed, or else of the first. */
  readonly footprint?: readonly FootprintItem[];
  /** Set where a baseline was given: the findings that it holds, which `findings` then leaves out. */
  readonly known?: readonly Finding[];
}
