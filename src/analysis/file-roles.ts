// What the guideline on working files does not cover, since mode 766 would open a secret or break a program.
import { fact } from '../package/fact';
import type { Package } from '../package/package';
import { groupBy } from '../support/collections';
import { ancestorsOf, isWithin, nameOf, parentOf } from '../support/paths';
import type { EffectOf } from './shell/effects';
import { effectsOf, shellOf } from './shell/life-cycle';

const TRANSIENT_NAME = /\.(pid|lock|sock)$|^pid$/i;
const SECRET_NAME =
  /\.(key|pem|pfx|p12|crt|cer|csr|jks|keytab)$|^(id_(rsa|ed25519|ecdsa)|authorized_keys|\.ssh|\.gnupg|ssl|tls|certs?|keys?|\.netrc|\.?htpasswd)$|(^|[._-])(secrets?|tokens?|passw(or)?ds?|credentials?|keystore|env)([._-]|$)/i;
const SECRET_SETTING = /(passw(or)?d|secret|token|(api|private)[_-]?key)\w{0,20}"?[ \t]{0,8}[=:][ \t]{0,8}\S/i;
/** Root runs what these say. */
const CODE_NAME = /\.(sh|py|php|[cm]?js|pl|rb|cgi|jar|dll|so(\.\d+)*)$|^(docker-)?compose\b.*\.ya?ml$|^Dockerfile$/;
/** From the home. */
const CODE_FOLDER =
  /^(usr\/)?(s?bin|lib(32|64|exec)?|include)(\/|$)|(^|\/)(node_modules|(site|dist)-packages|\.?venv|vendor|cgi-bin|plugins|extensions|modules|jre|jdk)(\/|$)/;
const MARKER_NAME =
  /^\.|(^|[._-])(enabled|disabled|active|running|started|stopped|installed|initiali[sz]ed|configured|done|ready|ok|flag|marker|stamp|first-?run)$/i;

const usesByPath = fact((pkg) => groupBy(effectsOf(pkg, 'use', 'remove', 'create', 'edit'), ({ path }) => path));

/** What root runs or sources, and the folders of the home that hold what it runs. */
const programPaths = fact((pkg) => {
  const { home } = shellOf(pkg);
  const runs = effectsOf(pkg, 'use').filter(({ how }) => ['execute', 'interpret', 'source'].includes(how));
  const folders = runs.filter(({ how }) => how !== 'source').flatMap(({ path }) => ancestorsOf(path));
  return new Set([...runs.map(({ path }) => path), ...folders.filter((folder) => isWithin(folder, home))]);
});

const linkFolders = fact((pkg) => {
  const holdsFiles = new Set(effectsOf(pkg, 'create').map(({ path }) => parentOf(path)));
  const holdsLinks = effectsOf(pkg, 'link').map(({ path }) => parentOf(path));
  return new Set(holdsLinks.filter((folder) => !holdsFiles.has(folder)));
});

/** By its name alone: a pid file, a key, a program or a folder of code. */
export function isExemptByName(pkg: Package, path: string): boolean {
  const name = nameOf(path);
  const inHome = shellOf(pkg).inPackage(path);
  return [TRANSIENT_NAME, SECRET_NAME, CODE_NAME].some((names) => names.test(name)) || CODE_FOLDER.test(inHome ?? '');
}

/** A file that stays empty, and says something only by being there. */
function isMarker(pkg: Package, { path, kind }: EffectOf<'create'>): boolean {
  const uses = usesByPath(pkg).get(path) ?? [];
  const isFilled = uses.some((use) =>
    use.type === 'create'
      ? use.from !== undefined || (use.content?.text ?? '').trim() !== ''
      : use.type !== 'remove' && (use.type === 'edit' || use.how !== 'probe'),
  );
  const isWatched = !nameOf(path).includes('.') && uses.some(({ type }) => type !== 'create');
  return kind === 'file' && !isFilled && (isWatched || MARKER_NAME.test(nameOf(path)));
}

export function isExempt(pkg: Package, creation: EffectOf<'create'>): boolean {
  const { path, content } = creation;
  return (
    isExemptByName(pkg, path) ||
    programPaths(pkg).has(path) ||
    linkFolders(pkg).has(path) ||
    isMarker(pkg, creation) ||
    SECRET_SETTING.test(content?.text ?? '')
  );
}
