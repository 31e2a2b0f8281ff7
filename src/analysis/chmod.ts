const CLASSES: Readonly<Record<string, number>> = { u: 0o700, g: 0o070, o: 0o007, a: 0o777 };
const RIGHTS: Readonly<Record<string, number>> = { r: 0o444, w: 0o222, x: 0o111 };

const bitsOf = (letters: string, table: Readonly<Record<string, number>>): number =>
  letters.split('').reduce((bits, letter) => bits | (table[letter] ?? 0), 0);

/** The mode after `chmod spec`; undefined where it cannot be known. */
export function applyMode(before: number | undefined, spec: string, isFolder: boolean): number | undefined {
  if (/^[0-7]{1,5}$/.test(spec)) return parseInt(spec, 8) & 0o777;
  let mode = before ?? 0;
  let known = before === undefined ? 0 : 0o777;
  for (const clause of spec.split(',')) {
    const [, who = '', changes] = /^([ugoa]*)((?:[-+=][rwxXst]*)+)$/.exec(clause) ?? [];
    if (!changes) return undefined;
    // With no class named, the usual umask holds back write for group and other.
    const affected = who === '' ? 0o755 : bitsOf(who, CLASSES);
    for (const [change] of changes.matchAll(/[-+=][rwxXst]*/g)) {
      const bits = bitsOf(change.replace('X', isFolder || (mode & 0o111) !== 0 ? 'x' : ''), RIGHTS) & affected;
      const cleared = change.startsWith('=') ? bitsOf(who || 'a', CLASSES) : bits;
      mode = (mode & ~cleared) | (change.startsWith('-') ? 0 : bits);
      known |= cleared;
    }
  }
  return known === 0o777 ? mode : undefined;
}
