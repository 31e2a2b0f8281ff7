// The folders of a NAS.
import { isWithin, isWithinAny } from '../support/paths';

export const BASE_DIR = '/usr/local';
export const APPS_DIR = `${BASE_DIR}/AppCentral`;
export const WEB_DIR = `${BASE_DIR}/www`;

/** Holds SnnPACKAGE, a link to each app's start-stop.sh, which is run at boot. */
export const INIT_DIR = `${BASE_DIR}/etc/init.d`;

/** Stands for $APKG_TEMP_DIR, whose real name is random. */
export const TEMP_DIR = `${BASE_DIR}/tmp/APKG_TEMP_DIR`;

/** Stands for the temporary folder whose CONTROL holds the hooks that run while there is no home. */
export const CONTROL_COPY_DIR = `${BASE_DIR}/tmp/APKG_CONTROL_COPY`;

/** Stands for a hook's working folder, which is not the package's: one was seen to run in ADM's web interface. */
export const HOOK_WORKING_DIR = '/usr/webman/portal/apis/appCentral';

export const SYSTEM_VOLUME = '/volume0';
export const FIRST_VOLUME = '/volume1';

/** Each shared folder /volumeN/NAME is mounted in it as NAME. The folder itself is in RAM. */
export const SHARES_DIR = '/share';

/** What BASE_DIR is a link to, and so the second spelling of every path in it. */
export const PLUGINS_DIR = `${FIRST_VOLUME}/.@plugins`;

/** The links from the root in RAM into the volumes. Only the targets of the first and the last were seen in full. */
export const LINKS: Readonly<Record<string, string>> = {
  [BASE_DIR]: PLUGINS_DIR,
  '/home': `${FIRST_VOLUME}/home`,
  '/volmain': FIRST_VOLUME,
  '/usr/builtin': `${SYSTEM_VOLUME}/usr/builtin`,
  '/usr/etc': `${SYSTEM_VOLUME}/usr/etc`,
  '/etc/nas.conf': '/usr/etc/nas.conf',
  '/etc/passwd': '/usr/etc/passwd',
  '/var/spool/cron/crontabs': '/usr/builtin/etc/crontabs',
};

/** Folders that every NAS is taken to have, with those above them. It has others too. */
export const STANDARD_FOLDERS: readonly string[] = [
  ...['/bin', '/sbin', '/lib', '/lib64', '/root', '/tmp', '/home', SHARES_DIR, SYSTEM_VOLUME, FIRST_VOLUME],
  ...['init.d', 'logrotate.d', 'script/lib'].map((name) => `/etc/${name}`),
  ...['lock', 'log', 'run', 'tmp', 'spool/cron/crontabs'].map((name) => `/var/${name}`),
  ...['bin', 'sbin', 'lib', 'lib64', 'etc', 'share'].map((name) => `/usr/${name}`),
  ...['bin', 'sbin', 'etc/certificate', 'etc/crontabs'].map((name) => `/usr/builtin/${name}`),
  ...['bin', 'sbin', 'lib', 'lib64', 'share', 'tmp'].map((name) => `${BASE_DIR}/${name}`),
  APPS_DIR,
  WEB_DIR,
  INIT_DIR,
];

/** Outside an app's home, and yet working packages write to these. */
export const CUSTOMARY_FOLDERS: readonly string[] = [
  '/var/log',
  '/etc/logrotate.d',
  WEB_DIR,
  `${BASE_DIR}/var/run`,
  `${BASE_DIR}/var/log`,
  '/var/spool/cron',
];

/** The system's own top folders. Any other at the root is one that somebody made, in RAM. */
export function isInSystemTree(path: string): boolean {
  return /^\/(s?bin|lib(32|64)?|usr|etc|var|dev|proc|sys|run|tmp|boot)(\/|$)/.test(path);
}

/** Files and folders that are ADM's own, as opposed to places where an app might put its own. */
export function isAdmsOwn(path: string): boolean {
  return /^(\/volume0)?\/(usr\/(builtin\/)?webman(\/|$)|(usr\/(builtin\/)?)?etc\/(hosts|hostname|resolv\.conf|nas\.conf|fstab|profile|inittab|ssh\/.*|samba\/.*)$)/.test(
    path,
  );
}

/** The shared folder that comes with the app docker-ce, in which apps keep their containers' data. */
export const DOCKER_SHARE = 'Docker';

/** Where Entware is, on a NAS that has that app. */
export const ENTWARE_DIR = '/opt';

/** Whether what is at this absolute path outlasts a boot. All else is in RAM. */
export function persists(path: string): boolean {
  return (
    (isOnDataVolume(path) && path !== SHARES_DIR) ||
    isWithin(path, SYSTEM_VOLUME) ||
    isWithinAny(path, Object.keys(LINKS))
  );
}

/** /volume1 and on, the shared folders, and the users' homes. An unknown part may stand for a volume's number. */
export function isOnDataVolume(path: string): boolean {
  return /^\/(volume([1-9]\d*|[\ue000-\ue003].*)|volmain|share|home)(\/|$)/.test(path);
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
