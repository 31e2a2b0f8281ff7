// What a source holds that does not ship, and why.

export const OMISSIONS = {
  repository: "the repository's own",
  system: "a system's notes on the files",
  settings: 'a settings file',
  rehearsal: 'named by "rehearsal"',
  output: 'an earlier build',
  excluded: 'matched by "exclude"',
  'not-included': 'not matched by "include"',
  mapped: 'named by "map", but not for this build',
  replaced: 'replaced by what "map" places',
} as const;

export type Omission = keyof typeof OMISSIONS;

/** WSL spells the colon of Windows' download mark either way. */
const SYSTEM_NAME = /^(\.DS_Store|Thumbs\.db|__MACOSX|@eaDir|#[Rr]ecycle|\.@__thumb)$|[:\uf03a]Zone\.Identifier$/;

/** Whether macOS, Windows or a NAS puts such a file or folder among the author's. */
export function isSystemName(name: string): boolean {
  return SYSTEM_NAME.test(name);
}
