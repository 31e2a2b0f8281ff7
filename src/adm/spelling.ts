// A file on a NAS has several paths, by links and mounts.
import { isWithin } from '../support/paths';
import { APPS_DIR, LINKS, SHARES_DIR } from './folders';

const LINK_LIST = Object.entries(LINKS);
const LINK_START = new RegExp(`^(${Object.keys(LINKS).join('|').replaceAll('.', '\\.')})(?=/|$)`);
const ALIASES = LINK_LIST.filter(([, target]) => /^\/volume\d\/./.test(target));

/** The path through none of the NAS's own links. */
export function physicalPath(path: string): string {
  const link = LINK_START.exec(path)?.[0];
  return link ? physicalPath((LINKS[link] ?? '') + path.slice(link.length)) : path;
}

/** The path as scripts mostly write it: under /usr/local, and not under its volume. */
export function usualPath(path: string): string {
  const physical = physicalPath(path);
  const [link, target] = ALIASES.find(([, one]) => isWithin(physical, one)) ?? [];
  return link && target ? link + physical.slice(target.length) : physical;
}

/** On a volume that a NAS may have and the sandbox has not. */
export const isOnLaterVolume = (path: string): boolean => /^\/volume(?![01](\/|$))\d/.test(path);

/** One spelling for each file, for comparing paths. Apps and shared folders may be on any volume. */
export function canonicalPath(path: string): string {
  // Most paths are in an app's home, and are spelled so already.
  if (path.startsWith(APPS_DIR)) return path;
  return usualPath(path)
    .replace(/^\/volume[^/]+\/\.@plugins\/AppCentral(?=\/|$)/, APPS_DIR)
    .replace(/^\/volume[1-9]\d*(?=\/[^.])/, SHARES_DIR)
    .replace(/^\/share(?=\/home(\/|$))/, '');
}
