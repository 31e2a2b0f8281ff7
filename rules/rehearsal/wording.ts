// Words that the rules about a rehearsal share.
import type { Journey } from '../../src/adm/life-cycle';
import { pathText } from '../../src/analysis/home';
import { isUsersFile } from '../../src/analysis/rehearsed/data';
import type { JudgedStep } from '../../src/analysis/verdict/judge';
import type { Trouble } from '../../src/analysis/verdict/trouble';
import { UNKNOWN_FACTS } from '../../src/analysis/verdict/unknown-facts';
import type { Package } from '../../src/package/package';
import type { NasFile } from '../../src/package/rehearsal-record';
import { parentOf } from '../../src/support/paths';
import { clip, list } from '../../src/support/wording';

export const REHEARSED =
  'Seen when the hooks run; the order of the hooks is that of the App Central Developer Guide (ADM 4.2.2)';

const OCCASIONS: Readonly<Record<Journey, string>> = {
  install: 'In an install',
  reboot: 'At a reboot',
  upgrade: 'In an upgrade',
  uninstall: 'In an uninstall',
};

/** Begins a sentence. */
export const occasionOf = ({ journey, isRepeat }: JudgedStep): string =>
  isRepeat ? 'While the app runs' : OCCASIONS[journey];

export const callOf = ({ hook, action }: JudgedStep): string => (action ? `${hook} ${action}` : hook);

const quoted = (lines: readonly string[]): string => JSON.stringify(clip(lines.join(' '), 300));

/** Sentences, each after a space, on what was said and what the trouble rests on. */
export function evidenceOf(
  pkg: Package,
  { said, isEarlier, daemonSaid, unbuilt, onlyAfter, restsOn = [] }: Trouble,
): string {
  // A second run gives the same line with another time.
  const timeless = (line: string): string => line.replace(/\d+/g, '');
  const daemons = daemonSaid.filter((line) => !said.map(timeless).includes(timeless(line)));
  return [
    said.length > 0
      ? ` ${isEarlier ? 'It needs this command, which has failed with' : 'Its last output was'} ${quoted(said)}.`
      : '',
    daemons.length > 0 ? ` The daemon's last output was ${quoted(daemons)}.` : '',
    unbuilt ? ` If a build adds ${pathText(pkg, unbuilt)}, rehearse what the build gives.` : '',
    onlyAfter ? ` Some NAS may take another branch here. ${onlyAfter.reason}` : '',
    restsOn.length > 0
      ? ` This happens only if ${list(
          restsOn.map((fact) => UNKNOWN_FACTS[fact]),
          'and',
        )}, which is not known.`
      : '',
  ].join('');
}

/** Up to three names, and how many more there are. */
export function someOf(names: readonly string[]): string {
  const shown = names.slice(0, 3).map((name) => clip(name, 200));
  return names.length > 3 ? `${shown.join(', ')} and ${names.length - 3} more` : list(shown, 'and');
}

export const namesOf = (pkg: Package, files: readonly NasFile[]): string =>
  someOf(
    files.map((file) =>
      isUsersFile(file) ? `a user's files in ${pathText(pkg, parentOf(file.path))}` : pathText(pkg, file.path),
    ),
  );
