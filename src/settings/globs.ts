import { posix } from 'node:path';
import picomatch from 'picomatch';
import { CONTROL } from '../adm/layout';
import { scalarText, type JsonNode } from '../support/json/node';
import { ancestorsOf, isWithin } from '../support/paths';
import { quote } from '../support/wording';
import type { SettingsDocument } from './document';
import type { Glob } from './settings';

/** Each * makes a match slower by a factor of the name's length, and an uploaded package may bring its own globs. */
const MOST_WILDCARDS = 6;

const OPTIONS = { dot: true, windows: false, noextglob: true };
const PLAIN_PATH = /^\w[\w.-]*(\/\w[\w.-]*)*$/;

const depthOf = (path: string): number => path.split('/').length;

export function globIn(node: JsonNode, { source, file, refuse }: SettingsDocument): Glob {
  const written = scalarText(node) ?? '';
  const pattern = written.replace(/^!?(\.?\/)?/, '').replace(/\/$/, '');
  if (pattern === '' || (pattern.match(/\*+/g)?.length ?? 0) > MOST_WILDCARDS) {
    refuse(node, `${quote(written)} must name a path, with at most ${MOST_WILDCARDS} wildcards.`);
  }
  // Of a long list, most are never held against a path.
  let test: ((spelling: string) => boolean) | undefined;
  const fits = PLAIN_PATH.test(pattern)
    ? (spelling: string): boolean => spelling === pattern
    : (spelling: string): boolean => (test ??= picomatch(pattern, OPTIONS))(spelling);
  const { base } = picomatch.scan(pattern, { unescape: true });
  const { packagePath, packageNames = [] } = source;
  const spellings = (path: string): string[] => (packagePath ? [path, posix.join(packagePath, path)] : [path]);
  const reachesBeneath = (folder: string): boolean =>
    (isWithin(base, folder) || base === '' || isWithin(folder, base)) &&
    (pattern.includes('**') || depthOf(pattern) > depthOf(folder));
  // Of a package in docs/ that has a docs/ of its own, "docs" means the inner one.
  const meansInner = (): boolean => !fits(CONTROL) && packageNames.some(fits);
  return {
    file,
    start: node.start,
    end: node.end,
    pattern,
    base,
    takesBack: written.startsWith('!'),
    namesPackage: packagePath ? [packagePath, ...ancestorsOf(packagePath)].some(fits) && !meansInner() : false,
    fits,
    matches: (path) => [path, ...ancestorsOf(path)].some((one) => spellings(one).some(fits)),
    mayMatchBeneath: (folder) => spellings(folder).some(reachesBeneath),
  };
}
