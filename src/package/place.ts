import type { Written } from '../settings/settings';

/** A whole file or folder, or a span of a file's text. The file "." is the package itself. */
export interface Place {
  readonly file: string;
  /** Offsets in the decoded text, whose line ends are LF. */
  readonly start?: number;
  readonly end?: number;
}

export const placeInSettings = ({ file, start, end }: Written): Place => ({ file: file.path, start, end });
