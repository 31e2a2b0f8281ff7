// What POST /v1/lint answers: the command's JSON report, with details where they are asked for.
import type { FootprintItem } from '../analysis/footprint/item';
import type { Package } from '../package/package';
import type { JsonFinding, JsonPackage } from '../report/json';

/** Paths from the package's root. */
export interface Losses {
  /** The programs and scripts that would ship with no run bit. */
  readonly runBits: readonly string[];
  /** The links that its libraries' names imply, and that are not there. */
  readonly links: readonly string[];
}

export interface Details {
  readonly origin: Package['origin'];
  /** Whether POST /v1/pack would give an .apk. */
  readonly packable: boolean;
  /** Set where the file, or its config.json, could not be read. The fields that come from there then say nothing. */
  readonly unread?: 'archive' | 'config';
  readonly package?: string;
  readonly name?: string;
  readonly version?: string;
  readonly architecture?: string;
  readonly firmware?: string;
  /** A data: URL. */
  readonly icon?: string;
  readonly ports: readonly string[];
  readonly hooks: readonly string[];
  readonly depends: readonly string[];
  readonly files: number;
  readonly bytes: number;
  /** Absent where something is unread. */
  readonly footprint?: readonly FootprintItem[];
  /** For an .apk: the findings that its own comments silence, which whoever installs it may want to see. */
  readonly silenced?: readonly JsonFinding[];
  /** Set where the source came as a form of files. */
  readonly lost?: Losses;
}

export interface ReportedPackage extends JsonPackage {
  readonly details?: Details;
}

export interface Report {
  readonly packages: readonly ReportedPackage[];
}
