// Finds the path that a pattern of the settings was meant for.
import { distance } from 'fastest-levenshtein';
import type { Package } from '../../src/package/package';
import type { Glob } from '../../src/settings/settings';
import { ancestorsOf, childOf, nameOf } from '../../src/support/paths';
import { quote } from '../../src/support/wording';

const LONG_NAME = 7;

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

/** What to write for a pattern that matches none of these paths, where it nearly matches one. */
export function adviceForGlob(
  { pattern, takesBack, file, ...glob }: Glob,
  paths: readonly string[],
): string | undefined {
  const write = (meant: string): string => quote(takesBack ? `!${meant}` : meant);
  if (pattern.includes('\\')) return `Write ${write(pattern.replaceAll('\\', '/'))}, with forward slashes.`;
  const depth = pattern.split('/').length;
  const tail = (path: string): string => path.split('/').slice(-depth).join('/');
  const deeper = paths.find((path) => glob.fits(depth === 1 ? nameOf(path) : tail(path)));
  if (deeper) return `A pattern starts at the root: ${write(`**/${pattern}`)} would match ${quote(deeper)}.`;
  const { packagePath = '' } = file;
  const spelled = packagePath ? [...paths, packagePath, ...paths.map((path) => childOf(packagePath, path))] : paths;
  const meant = respelled(pattern, spelled);
  if (meant) return `Did you mean ${write(meant)}?`;
  const twin = paths.find((path) => glob.fits(path.toLowerCase()));
  return twin && `Patterns are case-sensitive, and the package has ${quote(twin)}.`;
}
