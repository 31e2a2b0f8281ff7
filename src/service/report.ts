// What POST /v1/lint answers: the command's JSON report, with details where they are asked for.
import type { Package } from '../package/package';
import type { JsonPackage } from '../report/json';

export interface Details {
  readonly origin: Package['origin'];
  /** Whether POST /v1/pack would give an .apk. */
  readonly packable: boolean;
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
}

export interface ReportedPackage extends JsonPackage {
  readonly details?: Details;
}

export interface Report {
  readonly packages: readonly ReportedPackage[];
}
