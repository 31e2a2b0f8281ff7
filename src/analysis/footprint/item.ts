// One line of a footprint. Programs read this as JSON: add fields, but never rename or remove one.
import type { Place } from '../../package/place';

/** In the order in which they are shown: the gravest first, and last where the list may be short. */
export const FOOTPRINT_KINDS = [
  'privilege',
  'account',
  'cron',
  'path',
  'mount',
  'port',
  'process',
  'download',
  'image',
  'service',
  'share',
  'app',
  'unknown',
] as const;

export type FootprintKind = (typeof FOOTPRINT_KINDS)[number];

export interface FootprintItem {
  readonly kind: FootprintKind;
  /** The port, path, address or name. "…" stands for a part that is not known. */
  readonly what: string;
  /** What is done with it, such as "removed" or "read-only". */
  readonly detail?: string;
  /** From the package's root, where the author keeps it. */
  readonly file: string;
  readonly line?: number;
  /** A rehearsal saw it happen. */
  readonly seen: boolean;
}

/** One place that leads to an item. Its texts may hold secrets, and the marks of unknown values. */
export interface Evidence extends Pick<FootprintItem, 'kind' | 'what' | 'detail'> {
  readonly at: Place;
}
