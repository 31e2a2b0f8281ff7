// Finds the files that a package's settings give its rehearsal.
import { generalText } from '../analysis/config/document';
import { readBytes, type FileEntry } from '../package/entry';
import type { Package } from '../package/package';
import type { AuthorScript, Rehearsal, ScriptName } from '../package/rehearsal-record';
import { DISK } from '../package/source/disk-store';
import { follow, listIfOpen } from '../package/source/store';
import type { Download } from '../rehearsal/gateway/downloads';
import { filledIn, type RehearsalFile } from '../settings/settings';
import { decode } from '../support/text';
import { byteSize, nearest, quote } from '../support/wording';

const LARGEST_SCRIPT = 2 ** 20;

/** Its `path` is from the package's root. It follows no link, since a pull request may have made one. */
function entryOf(pkg: Package, key: string, { file, path, refuse }: RehearsalFile): FileEntry {
  const written = filledIn(path, generalText(pkg, 'architecture') ?? '');
  const names = written.split('/');
  const fail = (why: string): never => refuse(`rehearsal.${key} names ${quote(written)}, ${why}`);
  // An architecture comes from config.json, and may hold anything.
  if (names.includes('..') || names.includes('.git')) fail("which is not inside this file's folder.");
  const store = pkg.staging?.store ?? DISK;
  const way = follow(store, file.folder, names);
  if (way.status === 'link') return fail('and the way to it has a soft link. Name the file that the link leads to.');
  if (way.status !== 'found') {
    const siblings = listIfOpen(store, way.folder).map(({ name }) => name);
    const meant = nearest(names[way.index] ?? '', siblings);
    const advice = meant
      ? `Did you mean ${quote(names.with(way.index, meant).join('/'))}?`
      : 'Add it, or build it first.';
    return fail(`which is not in this file's folder. ${advice}`);
  }
  const entry = way.kind === 'file' ? store.entry(way.location, file.locate(written)) : undefined;
  return entry?.kind === 'file' ? entry : fail('which is not a plain file.');
}

export function downloadsOf(pkg: Package): Download[] {
  return pkg.settings.rehearsal.downloads.map((one) => ({
    address: one.address,
    file: entryOf(pkg, 'downloads', one),
  }));
}

/** Their text is as on a NAS, whatever the editor made of its encoding and line ends. */
export function scriptsOf(pkg: Package): Rehearsal['scripts'] {
  const scripts: Partial<Record<ScriptName, AuthorScript>> = {};
  for (const key of ['seed', 'check'] as const) {
    const named = pkg.settings.rehearsal[key];
    if (!named) continue;
    const entry = entryOf(pkg, key, named);
    if (entry.size > LARGEST_SCRIPT)
      named.refuse(`rehearsal.${key} must be a script of ${byteSize(LARGEST_SCRIPT)} at most.`);
    const { text } = decode(readBytes(entry));
    if (text.includes('\0'))
      named.refuse(`rehearsal.${key} must be a shell script, and ${quote(named.path)} is not text.`);
    scripts[key] = { path: entry.path, text };
  }
  return scripts;
}
