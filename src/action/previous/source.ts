import type { Identity } from '../../analysis/config/identity';
import type { Previous } from '../../package/package';

/** Gives the version that a build follows, or a sentence that says why there is none. Throws where it cannot tell. */
export type PreviousSource = (identity: Identity) => Promise<Previous | string>;

export const wantedText = ({ package: name, architecture }: Identity): string => `.apk of ${name} for ${architecture}`;
