// The commands that ADM itself has. No full list is known, so one that is not here is unknown, not missing.

/** PATH in a login. A hook's may be shorter. */
export const PATH_FOLDERS: readonly string[] = [
  '/sbin',
  '/usr/sbin',
  '/bin',
  '/usr/bin',
  '/usr/builtin/sbin',
  '/usr/builtin/bin',
  '/usr/local/sbin',
  '/usr/local/bin',
];

export interface AdmCommand {
  readonly name: string;
  /** "busybox" where it was seen to be an applet, "adm" for ASUSTOR's own programs. */
  readonly kind: 'busybox' | 'adm' | 'unknown';
  /** Absent where all that is known is that it is on the PATH. */
  readonly folder?: string;
}

const commands = (kind: AdmCommand['kind'], names: string, folder?: string): AdmCommand[] =>
  names.split(' ').map((name) => ({ name, kind, folder }));

export const ADM_COMMANDS: readonly AdmCommand[] = [
  ...commands('busybox', 'sh', '/bin'),
  ...commands('busybox', 'cat cp grep sed awk ps netstat df mount sysctl fuser crond crontab'),
  ...commands('unknown', 'start-stop-daemon nohup killall pkill pidof su sudo install logger readlink'),
  ...commands('unknown', 'sha256sum ss nc tar find wget openssl useradd ldconfig'),
  ...commands('unknown', 'curl rsync', '/usr/builtin/bin'),
  ...commands('unknown', 'lighttpd logrotate', '/usr/sbin'),
  ...commands('adm', 'apkg syslog', '/usr/sbin'),
  ...commands('adm', 'confutil serviceutil', '/usr/bin'),
];
