import type { Written } from '../settings/settings';
import { distinctBy } from '../support/collections';

/** A whole file or folder, or a span of a file's text. The file "." is the package itself. */
export interface Place {
  readonly file: string;
  /** Offsets in the decoded text, whose line ends are LF. */
  readonly start?: number;
  readonly end?: number;
}

export const placeInSettings = ({ file, start, end }: Written): Place => ({ file: file.path, start, end });

/** The same for two places that start at one character. */
export const placeKey = ({ file, start = 0 }: Place): string => `${file} ${start}`;

/** The first item at each place, since the hooks come to one word on several journeys. */
export const distinctByPlace = <T extends { readonly at: Place }>(items: Iterable<T>): T[] =>
  distinctBy(items, ({ at }) => placeKey(at));
