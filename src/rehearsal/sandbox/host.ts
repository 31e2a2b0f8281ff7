// What the sandbox needs of this machine, and what it shows of it.
import { accessSync, constants, lstatSync, realpathSync, statSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { UserError } from '../../support/errors';
import { list } from '../../support/wording';

const PROGRAM_FOLDERS = ['/usr/bin', '/usr/sbin', '/bin', '/sbin'];
export const LIBRARY_FOLDERS = ['/lib', '/lib64', '/usr/lib', '/usr/lib64'];

/** The only folders of this machine that a package can see. */
export const SYSTEM_FOLDERS = [...PROGRAM_FOLDERS, ...LIBRARY_FOLDERS, '/usr/libexec'];

export const isRoot = (): boolean => process.geteuid?.() === 0;

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A program of the system's own, which is among the folders that the sandbox shows. */
export function systemProgram(name: string): string | undefined {
  const path = PROGRAM_FOLDERS.map((folder) => join(folder, name)).find(isProgram);
  return path && realpathSync(path);
}

/** A relative folder on PATH is passed over, as it may be the package's own. */
function onPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, name)).find(isProgram);
}

export const isRealFolder = (path: string): boolean =>
  lstatSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** Where a program keeps what it loads or runs, such as lighttpd's modules. */
export const moduleFolders = (name: string): string[] =>
  ['/usr/lib', '/usr/lib64', '/usr/libexec'].map((folder) => `${folder}/${name}`).filter(isRealFolder);

/** Each program, and the Debian package that holds it. */
const TOOLS = {
  bwrap: 'bubblewrap',
  busybox: 'busybox',
  unshare: 'util-linux',
  nsenter: 'util-linux',
  prlimit: 'util-linux',
  setpriv: 'util-linux',
  mount: 'mount',
  newuidmap: 'uidmap',
  newgidmap: 'uidmap',
} as const;

type Tool = keyof typeof TOOLS;

/** The packages to install before a sandbox can be made. Root maps its ids without uidmap. */
export function missingPackages(): string[] {
  const missing = Object.entries(TOOLS).filter(([name, from]) => !onPath(name) && !(from === 'uidmap' && isRoot()));
  return [...new Set(missing.map(([, debianPackage]) => debianPackage))];
}

/** A command as this user would type it. */
export const asRoot = (command: string): string => (isRoot() ? command : `sudo ${command}`);

export const installCommand = (packages: readonly string[]): string => asRoot(`apt-get install ${packages.join(' ')}`);

export function refuseUnfitHost(): void {
  if (process.platform !== 'linux') {
    throw new UserError('A rehearsal needs Linux. Run it in WSL 2, a virtual machine or a job on ubuntu-latest.');
  }
  const missing = missingPackages();
  if (missing.length === 0) return;
  throw new UserError(
    `A rehearsal needs ${list(missing, 'and')}. On Debian or Ubuntu, run: ${installCommand(missing)}`,
  );
}

export const tool = (name: Tool): string => onPath(name) ?? name;
