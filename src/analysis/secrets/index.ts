// The credentials in a package. Only the files that are likely to hold one are opened.
import { controlFolder } from '../../package/control';
import { readBytes, type FileEntry } from '../../package/entry';
import { fact, type Package } from '../../package/package';
import type { Tree } from '../../package/tree';
import { PARSED_FILE_BYTES } from '../../support/limits';
import { memoisePer } from '../../support/memo';
import { nameOf, parentOf } from '../../support/paths';
import { looksLikeText } from '../../support/signatures';
import { decode } from '../../support/text';
import { giveWay } from '../../support/turns';
import { fileKindsOf } from '../file-kinds';
import { HEAD_BYTES, isVendored } from '../readable-files';
import { walkedScripts } from '../shell/life-cycle';
import { isPlaceholder, looksChosen, namedSecrets, type Secret } from './secret';

const LIKELY_NAME =
  /^(\.|_netrc$)|\.(env|sh|cgi|conf|cfg|cnf|ini|toml|ya?ml|properties)(\.(example|sample|dist|template|bak|orig))?$|^(env|auth|(app|local[._-]?)?settings|(\w+[._-])?config|(\w+[._-])?(credential|secret|token)s?|service[_-]?account)([._-][\w.-]*)?$/i;
const LONGEST_COMMENT = 200;
const NOT_TEXT = /\.(png|jpe?g|gif|svg|ico|css|html?|md|map|pyc|[ch])$/i;

/** Most texts have nothing like a token, and are spared the loading of the library. */
const mayHoldKnownFormat = (text: string): boolean =>
  /_authToken=|:\/\/[^:/\s]{1,99}:[^@/\s]{1,200}@/.test(text) ||
  (text.match(/(?<![\w+-])[\w+-]{20,}/g) ?? []).some(
    (word) => /[a-z\d]{20}/i.test(word) || (/[a-z]/.test(word) && /[A-Z]/.test(word) && /\d/.test(word)),
  );

/** A program's settings file shows its defaults in comments. In .env and its like, a comment holds an old value. */
function isShownDefault(path: string, text: string, { start }: Secret): boolean {
  const before = text.slice(Math.max(0, start - LONGEST_COMMENT), start);
  return /^\s*(#|;|\/\/|\*)/.test(before.slice(before.lastIndexOf('\n') + 1)) && !/^\.|\.env$/.test(nameOf(path));
}

async function scan(file: FileEntry): Promise<Secret[]> {
  const bytes = file.size <= PARSED_FILE_BYTES ? readBytes(file) : Buffer.alloc(0);
  const text = looksLikeText(bytes.subarray(0, HEAD_BYTES)) ? decode(bytes).text : '';
  const known = mayHoldKnownFormat(text)
    ? await (await import('./known-formats')).secretsOfKnownFormat(file.path, text)
    : [];
  const named = namedSecrets(text).filter((secret) => looksChosen(secret) && !isShownDefault(file.path, text, secret));
  const real = [...known, ...named].filter((secret) => !isPlaceholder(secret));
  const secrets: Secret[] = [];
  for (const secret of real.sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (secret.start >= (secrets.at(-1)?.end ?? 0)) secrets.push(secret);
  }
  return secrets;
}

export const secretsIn = memoisePer((_: Tree, file: FileEntry) => scan(file));

/** Whether a file's name says that it holds settings. */
export const mayHoldSecrets = (path: string): boolean => LIKELY_NAME.test(nameOf(path));

function likelyFiles(pkg: Package): Set<FileEntry> {
  const { tree } = pkg;
  const control = controlFolder(tree);
  const named = tree.files.filter(({ path }) => mayHoldSecrets(path) || parentOf(path) === control);
  const sourced = walkedScripts(pkg).flatMap(({ path }) => tree.file(path) ?? []);
  const all = [...named, ...fileKindsOf(tree).scripts, ...sourced];
  return new Set(all.filter(({ path }) => !NOT_TEXT.test(path) && !isVendored(path)));
}

/** Those of CONTROL, the scripts, and the files whose names say that they hold settings. */
export const secretsOf = fact(async (pkg): Promise<ReadonlyMap<FileEntry, readonly Secret[]>> => {
  const byFile = new Map<FileEntry, Secret[]>();
  for (const file of likelyFiles(pkg)) {
    const secrets = await secretsIn(pkg.tree, file);
    if (secrets.length > 0) byFile.set(file, secrets);
    await giveWay();
  }
  return byFile;
});
