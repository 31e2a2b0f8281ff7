// The folders of a NAS.
import { isWithinAny } from '../support/paths';

export const BASE_DIR = '/usr/local';
export const APPS_DIR = `${BASE_DIR}/AppCentral`;
export const WEB_DIR = `${BASE_DIR}/www`;

/** Stands for $APKG_TEMP_DIR, whose real name is random. */
export const TEMP_DIR = '/tmp/APKG_TEMP_DIR';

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

/** The root, one of the system's own folders as a whole, or anything on the system volume. */
export function isSystemFolder(path: string): boolean {
  return /^\/((etc|s?bin|lib(64)?|boot|root|var|usr(\/(s?bin|lib(64)?|etc|share|builtin(\/etc)?|local(\/(AppCentral|s?bin|etc|lib(64)?))?))?)\/?|volume0(\/.*)?)?$/.test(
    path,
  );
}

/** Where the scripts are that ADM offers for sourcing. */
export const SYSTEM_LIBRARIES = [
  '/etc/script',
  '/etc/profile',
  '/etc/init.d',
  '/lib/lsb',
  '/usr/builtin',
  '/opt/etc/profile',
];
