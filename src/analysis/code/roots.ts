// Tells a setting that roots a file browser from one that is a URL or anything else.
import { posix } from 'node:path';
import { isOnDataVolume, isSystemFolder } from '../../adm/folders';
import type { Place } from '../../package/place';
import type { Source } from './sources';

export interface BrowseRoot {
  /** Absent where the request alone decides. */
  readonly path?: string;
  readonly at: Place;
}

export const FILE_MANAGER = /elfinder|file[\s_-]?(browser|manager|explorer)/i;

/** Tells whether a file speaks of a file manager. It searches the text once, and only if it is asked. */
export function fileManagerTest({ path, text }: Source): () => boolean {
  let known: boolean | undefined;
  return () => (known ??= FILE_MANAGER.test(path) || FILE_MANAGER.test(text));
}

const BROWSES =
  /^(file)?(browser?|browsing|explorer|manager|picker|chooser|fm)(root|base|start|default)?(root|dir|directory|folder|path)s?$|^root(browse|browser)(dir|path)?$/;
/** Names that cannot mean a URL. */
const ON_DISK = /^((root|start|allowed|served?)(dir|directory|folder)s?|files?root|allowedroots?)$/;
const AMBIGUOUS = /^(root|roots|rootpath|scope|base(dir|path))$/;

function isRootName(name: string): boolean {
  const word = name.toLowerCase().replace(/[^a-z]/g, '');
  return BROWSES.test(word) || ON_DISK.test(word) || AMBIGUOUS.test(word) || /browse(root|dir|path)$/.test(word);
}

/** Whether a setting of this name and value lets users browse outside the data volumes. */
export function rootsOutsideVolumes(name: string, value: string, isFileManager: () => boolean): boolean {
  if (!value.startsWith('/') || !isRootName(name)) return false;
  const word = name.toLowerCase().replace(/[^a-z]/g, '');
  const path = posix.normalize(value);
  // "browsePath": "/browse" is a route, so only the folders that a NAS has count.
  const isOnNas = /^\/(etc|usr|var|opt|root|tmp|mnt|volume0)\//.test(`${path}/`);
  if (!ON_DISK.test(word) && !AMBIGUOUS.test(word)) return isSystemFolder(path) || (isOnNas && !isOnDataVolume(path));
  return isSystemFolder(path) && (ON_DISK.test(word) || path !== '/' || isFileManager());
}
