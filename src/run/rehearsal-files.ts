// Finds the files that a package's settings give its rehearsal.
import { generalText } from '../analysis/config/document';
import type { FileEntry } from '../package/entry';
import type { Package } from '../package/package';
import { DISK } from '../package/source/disk-store';
import { follow, listIfOpen } from '../package/source/store';
import type { Download } from '../rehearsal/gateway/downloads';
import { filledIn, type RehearsalFile } from '../settings/settings';
import { byteSize, nearest, quote } from '../support/wording';

const LARGEST_SCRIPT = 2 ** 20;

/** Its `path` is from the package's root. It follows no link, since a pull request may have made one. */
function entryOf(pkg: Package, key: string, { file, path, refuse }: RehearsalFile): FileEntry {
  const written = filledIn(path, generalText(pkg, 'architecture') ?? '');
  const names = written.split('/');
  const fail = (why: string): never => refuse(`rehearsal.${key} names ${quote(written)}, ${why}`);
  // An architecture comes from config.json, and may hold anything.
  if (names.includes('..') || names.includes('.git')) fail("which is not inside this file's folder.");
  const way = follow(DISK, file.folder, names);
  if (way.status === 'link') return fail('and the way to it has a soft link. Name the file that the link leads to.');
  if (way.status !== 'found') {
    const siblings = listIfOpen(DISK, way.folder).map(({ name }) => name);
    const meant = nearest(names[way.index] ?? '', siblings);
    const advice = meant
      ? `Did you mean ${quote(names.with(way.index, meant).join('/'))}?`
      : 'Add it, or build it first.';
    return fail(`which is not in this file's folder. ${advice}`);
  }
  const entry = way.kind === 'file' ? DISK.entry(way.location, file.locate(written)) : undefined;
  return entry?.kind === 'file' ? entry : fail('which is not a plain file.');
}

export function downloadsOf(pkg: Package): Download[] {
  return pkg.settings.rehearsal.downloads.map((one) => ({
    address: one.address,
    file: entryOf(pkg, 'downloads', one),
  }));
}

export function scriptFileOf(pkg: Package, key: 'seed' | 'check'): FileEntry | undefined {
  const named = pkg.settings.rehearsal[key];
  const entry = named && entryOf(pkg, key, named);
  if (entry && entry.size > LARGEST_SCRIPT)
    named.refuse(`rehearsal.${key} must be a script of ${byteSize(LARGEST_SCRIPT)} at most.`);
  return entry;
}
