// The options of the commands that are BusyBox's on ADM, from its source at the tags 1_19_3 and 1_31_1.
// ADM's build settings are not known, so an option counts if any build of that version has it.
import type { BusyBoxVersion } from './releases';

export interface OptionSet {
  /** As for getopt: ":" follows a letter that takes a value, and "::" one that may have it attached. */
  readonly short: string;
  /** Without dashes; "=" follows one that takes a value. */
  readonly long?: string;
}

export interface Applet {
  readonly options: Readonly<Record<BusyBoxVersion, OptionSet>>;
  /** Matches the words that it takes before it reads its options. */
  readonly alsoTakes?: RegExp;
  /** What follows its first operand is not read as options. */
  readonly stopsAtOperand?: boolean;
  /** What to write for the missing options that people use most, by their spellings. */
  readonly instead?: Readonly<Record<string, string>>;
}

const versions = (old: OptionSet, added: Partial<OptionSet> = {}): Applet['options'] => ({
  '1.19.3': old,
  '1.31.1': { short: (added.short ?? '') + old.short, long: `${old.long ?? ''} ${added.long ?? ''}`.trim() },
});

export const APPLETS: Readonly<Record<string, Applet>> = {
  awk: {
    options: versions({ short: 'F:v:f:W:' }, { short: 'e:' }),
    stopsAtOperand: true,
    instead: { '-i': 'Write to another file, and move that over the first.' },
  },
  cat: { options: versions({ short: 'u' }, { short: 'Abentv' }) },
  cp: {
    options: versions(
      {
        short: 'acdfHiLlPpRrsv',
        long: 'archive dereference force interactive link no-dereference parents recursive symbolic-link verbose',
      },
      { short: 'Tu', long: 'no-target-directory reflink remove-destination update' },
    ),
    instead: {
      '-n --no-clobber': 'Test first: [ -e TARGET ] || cp SOURCE TARGET. For a folder, use rsync -a --ignore-existing.',
      '-t --target-directory': 'Name the folder last.',
      '-u --update': 'Use rsync -au.',
      '--preserve': 'Write -p.',
    },
  },
  crond: { options: versions({ short: 'bc:d:fL:l:S' }) },
  crontab: { options: versions({ short: 'c:delru:' }) },
  df: {
    options: versions({ short: 'aB:hikmP' }, { short: 'T' }),
    instead: { '--output': 'Pick the column from "df -P" with awk.' },
  },
  fuser: {
    options: versions({ short: '46kms' }),
    alsoTakes: /^-([A-Za-z]{2}[A-Z\d]+|\d+)$/,
    instead: { '-n': 'Write the port as 39876/tcp.' },
  },
  grep: {
    options: versions({ short: 'A:aB:C:cEe:Ff:HhIiLlm:noqrsvwz' }, { short: 'x', long: 'color' }),
    instead: {
      '-P --perl-regexp': "Use -E, or take a part of a line with sed -n 's/…/\\1/p'.",
      '-R --recursive': 'Write -r.',
      '-x': 'Put the pattern between ^ and $.',
      '--include --exclude --exclude-dir': 'Pick the files with find.',
    },
  },
  mount: {
    options: versions({ short: 'afinO:o:rst:vw' }, { short: 'T:' }),
    alsoTakes: /^--/,
    instead: { '-B': 'Write -o bind.' },
  },
  netstat: { options: versions({ short: 'aelnprtuWwx' }) },
  ps: {
    options: versions({ short: 'Aadeflo:TwZ' }),
    instead: {
      '-p --pid': 'To see whether a process runs, write kill -0 PID.',
      '-C': 'Use pidof.',
      '-u -x': 'Drop it: ps lists every process as it is.',
    },
  },
  sed: {
    options: versions(
      { short: 'e:f:inr' },
      { short: 'Ei::', long: 'expression= file= in-place quiet regexp-extended silent' },
    ),
    alsoTakes: /^--version$/,
    instead: { '-E --regexp-extended': 'Write -r.', '-i': 'Copy the file first, and write -i alone.' },
  },
  sysctl: { options: versions({ short: 'Aaenpw' }, { short: 'q' }), stopsAtOperand: true },
};

/** Each option of a set, with its dashes. */
export function spelled({ short, long = '' }: OptionSet): string[] {
  const letters = [...new Set(short.replaceAll(':', ''))].map((letter) => `-${letter}`);
  return [...letters, ...(long.match(/[\w-]+/g) ?? []).map((name) => `--${name}`)];
}
