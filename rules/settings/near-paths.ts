// Finds the path that a pattern of the settings was meant for.
import { distance } from 'fastest-levenshtein';
import type { Package } from '../../src/package/package';
import { firstMatches } from '../../src/settings/glob-index';
import type { Glob } from '../../src/settings/settings';
import { distinctBy, groupBy } from '../../src/support/collections';
import { ancestorsOf, childOf, nameOf } from '../../src/support/paths';
import { quote } from '../../src/support/wording';

const LONG_NAME = 7;
/** Each is held against every path, so a limit keeps the time linear. */
export const MOST_SPELL_CHECKED = 50;

/** What ships, under its name in the package and where the author keeps it, and what is left out. */
export function knownPaths({ tree, leftOut }: Package): string[] {
  const kept = [...tree.entries.flatMap(({ source }) => source ?? []), ...leftOut];
  return [...new Set([...tree.entries.map(({ path }) => path), ...kept, ...kept.flatMap(ancestorsOf)])];
}

const lettersOf = (text: string): string => text.split('').sort().join('');

/** Two edits make one short word of another, such as logs of docs, unless two letters changed places. */
function isTypoFor(written: string, path: string): boolean {
  if (Math.abs(written.length - path.length) > 2) return false;
  const edits = distance(written.toLowerCase(), path.toLowerCase());
  return edits <= 1 || (edits === 2 && (nameOf(path).length >= LONG_NAME || lettersOf(written) === lettersOf(path)));
}

/** The pattern with its part before any wildcard put right. */
function respelled(pattern: string, paths: readonly string[]): string | undefined {
  const names = pattern.split('/');
  const wild = names.findIndex((name) => /[*?[{]/.test(name));
  const literal = (wild < 0 ? names : names.slice(0, wild)).join('/');
  const meant = literal === '' || paths.includes(literal) ? undefined : paths.find((path) => isTypoFor(literal, path));
  return meant && meant + pattern.slice(literal.length);
}

const tailOf = (path: string, { pattern }: Glob): string => path.split('/').slice(-pattern.split('/').length).join('/');

/** Returns what to write for each of these patterns, which match none of the paths, where it nearly matches one. */
export function globAdviser(globs: readonly Glob[], paths: readonly string[]): (glob: Glob) => string | undefined {
  if (globs.length === 0) return () => undefined;
  const deeper = firstMatches(globs, paths, (glob, path) => glob.fits(tailOf(path, glob)));
  const byLowerCase = groupBy(paths, (path) => path.toLowerCase());
  const twins = firstMatches(globs, [...byLowerCase.keys()], (glob, path) => glob.fits(path));
  const spellChecked = new Set(globs.slice(0, MOST_SPELL_CHECKED));
  const spellings = new Map(
    distinctBy(globs, ({ file }) => file).map(({ file, file: { packagePath } }) => [
      file,
      packagePath ? [...paths, packagePath, ...paths.map((path) => childOf(packagePath, path))] : paths,
    ]),
  );
  return (glob) => {
    const { pattern, takesBack, file } = glob;
    const write = (meant: string): string => quote(takesBack ? `!${meant}` : meant);
    if (pattern.includes('\\')) return `Write ${write(pattern.replaceAll('\\', '/'))}, with forward slashes.`;
    const beneath = deeper.get(glob);
    if (beneath) return `A pattern starts at the root: ${write(`**/${pattern}`)} would match ${quote(beneath)}.`;
    const meant = spellChecked.has(glob) ? respelled(pattern, spellings.get(file) ?? []) : undefined;
    if (meant) return `Did you mean ${write(meant)}?`;
    const twin = byLowerCase.get(twins.get(glob) ?? '')?.[0];
    return twin && `Patterns are case-sensitive, and the package has ${quote(twin)}.`;
  };
}
