// What a path on the NAS is for, by its names and by what the scripts do with it.
import { isTemporary } from '../adm/folders';
import { canonicalPath } from '../adm/spelling';
import { fact, type Package } from '../package/package';
import { groupBy } from '../support/collections';
import { ancestorsOf, isWithin, nameOf, parentOf } from '../support/paths';
import { homeOf, packageName } from './home';
import { isSecretName } from './secrets/secret';
import { effectsOf, usesOf } from './shell/life-cycle';
import { extentOf } from './shell/queries';

/** A marker says something only by being there. Nobody minds the loss of what is transient. */
export type PathRole = 'data' | 'secret' | 'code' | 'marker' | 'transient';

/** One of the words stands alone, or as in "pidfile". */
const word = (words: string): RegExp => new RegExp(`(^|[/._-])(${words})(file|dir|path|folder)?([/._-]|$)`, 'i');

const LOG = /\.(out|err)(\.|$)|(^|[/._-])log(s|file|dir)?([/._-]|$)/i;
const TRANSIENT = word(
  'logs?|out|err|te?mp|[a-z]{0,32}caches?|run|pid|lo?ck|sock(et)?|old|bak|orig|build|staging|pyc$|(shm|wal|journal)$',
);
const BACKUP = word('backups?');
const DATA =
  /(^|[._-])(\w*data|db|sqlite3?|databases?|conf(ig)?s?|etc|settings|storage|uploads?|media|library|files|users?|postgres\w*|mysql)$/i;
const SECRET_FILE =
  /\.(pem|pfx|p12|crt|cer|csr|jks|keytab)$|^(id_(rsa|ed25519|ecdsa)|\.ssh|\.gnupg|ssl|tls|certs?|\.netrc)$|(^|[._-])env([._-]|$)/i;
const CODE_FILE = /\.(sh|py|php|[cm]?js|pl|rb|cgi|jar|dll|so(\.\d+)*)$|^(docker-)?compose\b.*\.ya?ml$|^Dockerfile$/;
const CODE_FOLDER =
  /^\/(usr\/)?(s?bin|lib(32|64|exec)?|include)(\/|$)|\/(node_modules|(site|dist)-packages|\.?venv|vendor|cgi-bin|plugins|extensions|modules|jre|jdk)(\/|$)/;
const MARKER =
  /(^|[._-])(enabled|disabled|active|running|started|stopped|installed|initiali[sz]ed|configured|done|ready|ok|flag|marker|stamp|first-?run)$/i;

/** The app's name at the start of a file's name. Authors leave out "docker" and "asustor" there. */
const appName = fact((pkg) => {
  const words = (packageName(pkg) ?? '').split(/[^a-z\d]+|docker|asustor/i).filter(Boolean);
  return new RegExp(`/(${words.join('[._-]?') || 'app'})(?=[/._-]|$)`, 'gi');
});

/** The path beneath its home, share or temporary folder, with the app's name made neutral. */
function ownPart(pkg: Package, path: string): string {
  const folder = /^\/((usr\/local\/(AppCentral|tmp)|share|home|volume\d+)\/[^/]+|(var\/)?tmp(?=\/))/;
  return canonicalPath(path).replace(folder, '').replace(appName(pkg), '/app');
}

const usesByPath = fact((pkg) =>
  groupBy(effectsOf(pkg, 'use', 'remove', 'create', 'edit'), ({ path }) => canonicalPath(path)),
);

/** What the hooks run or source, and the folders of the home that hold what they run. */
const programPaths = fact((pkg) => {
  const runs = usesOf(pkg, 'execute', 'interpret', 'source');
  const folders = runs.filter(({ how }) => how !== 'source').flatMap(({ path }) => ancestorsOf(path));
  const inHome = folders.filter((folder) => isWithin(parentOf(folder), homeOf(pkg)));
  return new Set([...runs.map(({ path }) => path), ...inHome].map(canonicalPath));
});

const copies = fact((pkg) =>
  extentOf(effectsOf(pkg, 'create').flatMap(({ path, from }) => (from === undefined ? [] : canonicalPath(path)))),
);

/** For a name that is no path: that of an option, a variable or a Docker volume. */
export const isTransientName = (pkg: Package, name: string): boolean =>
  TRANSIENT.test(ownPart(pkg, `/${name}`).replace(/([a-z])([A-Z])/g, '$1-$2'));

/** Whether a name itself speaks of data, which is more than having no other role. */
export const isDataName = (name: string): boolean => DATA.test(name);

export const isDatabase = (path: string): boolean => /\.(db|sqlite3?)$/.test(path);

export const isLog = (pkg: Package, path: string): boolean => LOG.test(ownPart(pkg, path));

/** A pid file, a lock or a socket, which stands for a process that runs. */
export const isPidOrLock = (path: string): boolean => /\.(pid|lo?ck|sock)$|\/pid$/i.test(path);

/** True also of one in a cache, whose role is transient. */
export function isSecret(pkg: Package, path: string): boolean {
  const name = nameOf(ownPart(pkg, path));
  return SECRET_FILE.test(name) || isSecretName(name);
}

/** True also of code in a cache, whose role is transient. */
export function isCode(pkg: Package, path: string): boolean {
  const usual = canonicalPath(path);
  const inHome = isWithin(usual, homeOf(pkg)) ? usual.slice(homeOf(pkg).length) : '';
  return CODE_FILE.test(nameOf(path)) || CODE_FOLDER.test(inHome) || programPaths(pkg).has(usual);
}

/** Where the scripts make it, it is a file that they leave empty. Otherwise only its name can tell. */
export function isMarker(pkg: Package, path: string): boolean {
  const [name, uses = []] = [nameOf(ownPart(pkg, path)), usesByPath(pkg).get(canonicalPath(path))];
  if (!uses.some(({ type }) => type === 'create')) return MARKER.test(name);
  const isFilled = uses.some((use) =>
    use.type === 'create'
      ? use.kind === 'folder' || use.from !== undefined || (use.content?.text ?? '').trim() !== ''
      : use.type !== 'remove' && (use.type === 'edit' || use.how !== 'probe'),
  );
  const isWatched = !name.includes('.') && uses.some(({ type }) => type !== 'create');
  return !isFilled && (isWatched || name.startsWith('.') || MARKER.test(name));
}

/** The role of an absolute path. Where it lies does not count: /tmp/notes/notes.db is data, in the wrong place. */
export function roleOf(pkg: Package, path: string): PathRole {
  const own = ownPart(pkg, path);
  const named = CODE_FILE.test(nameOf(own)) ? parentOf(own) : own;
  // A hook's backup serves one upgrade. The app's own backups are the user's.
  if (TRANSIENT.test(named) || (BACKUP.test(named) && copies(pkg).overlaps(canonicalPath(path)))) return 'transient';
  if (isSecret(pkg, path)) return 'secret';
  if (isCode(pkg, path)) return 'code';
  return isMarker(pkg, path) ? 'marker' : 'data';
}

/** Transient, or in a place where nothing is meant to last. */
export const isDisposable = (pkg: Package, path: string): boolean =>
  isTemporary(path) || roleOf(pkg, path) === 'transient';
