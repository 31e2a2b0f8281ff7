// The folders of a NAS.
import { isWithin } from '../package/entry';
import type { Package } from '../package/package';
import { generalText } from './config/document';
import { fact } from './fact';
import { shown } from './shell/value';
import { clip } from '../words';

export const APPS_DIR = '/usr/local/AppCentral';
/** Stands for $APKG_TEMP_DIR, whose real name is random. */
export const TEMP_DIR = '/tmp/APKG_TEMP_DIR';

export const homeOf = fact((pkg): string => `${APPS_DIR}/${generalText(pkg, 'package') ?? 'PACKAGE'}`);

export function isWithinAny(path: string, folders: readonly string[]): boolean {
  return folders.some((folder) => isWithin(path, folder));
}

/** /volume1 and on, the shared folders, and the users' homes. An unknown part may stand for a volume's number. */
export function isOnDataVolume(path: string): boolean {
  return /^\/(volume([1-9]\d*|[\ue000-\ue003].*)|share|home)(\/|$)/.test(path);
}

/** The shared folder that a path is in, spelled as the path spells it. */
export function shareRootOf(path: string): string | undefined {
  return /^\/(share|volume[1-9]\d*)\/[^/]+/.exec(path)?.[0];
}

export function isTemporary(path: string): boolean {
  return isWithinAny(path, [
    '/tmp',
    '/var/tmp',
    '/var/run',
    '/var/lock',
    '/run',
    '/usr/local/tmp',
    '/dev',
    '/proc',
    '/sys',
  ]);
}

/** A path as a script would write it. */
export function pathText(pkg: Package, path: string): string {
  const home = homeOf(pkg);
  const short = isWithin(path, home)
    ? `$APKG_PKG_DIR${path.slice(home.length)}`
    : path.replace(TEMP_DIR, '$APKG_TEMP_DIR');
  return clip(shown(short), 300);
}

/** The root, one of the system's own folders as a whole, or anything on the system volume. */
export function isSystemFolder(path: string): boolean {
  return /^\/((etc|s?bin|lib(64)?|boot|root|var|usr(\/(s?bin|lib(64)?|etc|share|builtin(\/etc)?|local(\/(AppCentral|s?bin|etc|lib(64)?))?))?)\/?|volume0(\/.*)?)?$/.test(
    path,
  );
}
