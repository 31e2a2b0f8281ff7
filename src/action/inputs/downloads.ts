// What actions/download-artifact leaves on disk in place of an .apk.
import { existsSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { globSync } from 'tinyglobby';
import { MEMBERS, VERSION_MEMBER } from '../../apk/format';
import { UserError } from '../../support/errors';
import { list } from '../../support/wording';

export const isApk = (path: string): boolean => /\.apk\/?$/i.test(path);
export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** Before v8 it unzips every artifact, and an .apk is a zip. Call it where `folder` lacks what was expected in it. */
export function refuseUnzipped(folder: string): void {
  if (!isFolder(folder)) return;
  const options = { cwd: folder, deep: 3, followSymbolicLinks: false, ignore: ['**/node_modules/**'] };
  const unzipped = globSync(`**/${VERSION_MEMBER}`, options)
    .map((path) => posix.dirname(posix.join(folder, path)))
    .find((holder) => MEMBERS.every((member) => existsSync(posix.join(holder, member))));
  if (unzipped === undefined) return;
  throw new UserError(
    `${unzipped} holds ${list(MEMBERS, 'and')}, the parts of an .apk that was unzipped, as download-artifact does before v8. Use actions/download-artifact@v8 or later.`,
  );
}

/** With several artifacts it makes a folder for each, so X.apk arrives as X.apk/X.apk. */
export function unwrapped(path: string): string {
  if (!isApk(path) || !isFolder(path)) return path;
  const inside = posix.join(path, posix.basename(path));
  if (existsSync(inside)) return inside;
  refuseUnzipped(path);
  return path;
}
