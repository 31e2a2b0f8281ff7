// The wording that a diff's text and Markdown share.
import type { DiffSide, PackageDiff, ScriptChange } from '../../run/diff/package-diff';
import { clip, printable } from '../../support/wording';

export const TITLES = {
  added: 'Newly done to a NAS',
  removed: 'No longer listed',
  config: 'config.json',
  hooks: 'Hooks and their scripts',
  files: 'Files',
} as const;

export const SAME_FOOTPRINT = 'Nothing new is listed in what it does to a NAS.';
export const SAME_PACKAGE = 'The two ship the same files.';
export const SIGNS = { added: '+', removed: '-', changed: '~' } as const;

const LONGEST_LINE = 400;

export const isSame = ({ files }: PackageDiff): boolean => files.length === 0;

/** The package's name is given once, where both sides have the same. */
export function sideNames({ old, new: now }: PackageDiff): [string, string] {
  const nameOf = (side: DiffSide, name?: string): string =>
    clip([name, side.version].filter(Boolean).join(' ') || side.path);
  return [nameOf(old, old.package), nameOf(now, now.package === old.package ? undefined : now.package)];
}

export const valueText = (value: unknown): string => clip(JSON.stringify(value), LONGEST_LINE);

/** "+3 -1". */
export function lineCounts({ hunks }: ScriptChange): string {
  const lines = hunks.flatMap((hunk) => hunk.lines);
  return ['+', '-'].map((sign) => sign + String(lines.filter((line) => line.startsWith(sign)).length)).join(' ');
}

/** Each starts with its sign and its number, so that a script's text can start no workflow command and end no fence. */
export function numberedLines({ hunks }: ScriptChange): string[] {
  return hunks.flatMap(({ oldStart, newStart, lines }, index) => {
    let [old, now] = [oldStart, newStart];
    const numbered = lines.map((line) => {
      const sign = line.charAt(0);
      const number = sign === '-' ? old : now;
      if (sign !== '+') old++;
      if (sign !== '-') now++;
      const text = printable(clip(line.slice(1).replaceAll('\t', '    '), LONGEST_LINE));
      return `${sign}${String(number).padStart(4)} | ${text}`.trimEnd();
    });
    return index === 0 ? numbered : ['   ...', ...numbered];
  });
}
