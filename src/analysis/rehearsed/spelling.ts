// A file on a NAS has several paths, by links and mounts.
import { FIRST_VOLUME, LINKS, SHARES_DIR } from '../../adm/folders';
import { isWithin } from '../../support/paths';

const LINK_LIST = Object.entries(LINKS);
const ALIASES = LINK_LIST.filter(([, target]) => /^\/volume\d\/./.test(target));

/** The path through none of the NAS's own links. */
export function physicalPath(path: string): string {
  const [link, target] = LINK_LIST.find(([one]) => isWithin(path, one)) ?? [];
  return link && target ? physicalPath(target + path.slice(link.length)) : path;
}

/** The path as scripts mostly write it: under /usr/local, and not under its volume. */
export function usualPath(path: string): string {
  const physical = physicalPath(path);
  const [link, target] = ALIASES.find(([, one]) => isWithin(physical, one)) ?? [];
  return link && target ? link + physical.slice(target.length) : physical;
}

/** One spelling for each file, for comparing paths. */
export function canonicalPath(path: string): string {
  const usual = usualPath(path);
  return usual.startsWith(`${FIRST_VOLUME}/`) ? SHARES_DIR + usual.slice(FIRST_VOLUME.length) : usual;
}
