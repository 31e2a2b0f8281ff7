// What code that lists a folder looks like, in PHP, Python and JavaScript.
import { posix } from 'node:path';
import { isSystemFolder } from '../../adm/folders';

/** The functions that list the folder which is their first argument. */
export const LISTS =
  /^(scandir|opendir(Sync)?|glob|iglob|(Recursive)?DirectoryIterator|FilesystemIterator|listdir|walk|readdir(Sync)?|serveIndex)$/;
/** The functions whose result starts where their first argument does. */
export const PASSES_PATH_ON = /^(realpath|abspath|Path|resolve|join|normalize|rtrim)$/;
export const FROM_REQUEST = /^(\$_(GET|POST|REQUEST)\[|req(uest)?\.(query|body|params|args|form)\b)/;

/** The folder of the system that a path, or a glob such as "/etc/*", lists. */
export function systemFolderIn(pattern: string | undefined): string | undefined {
  const folder = pattern?.replace(/\*+$/, '');
  return folder?.startsWith('/') && isSystemFolder(posix.normalize(folder)) ? folder : undefined;
}
