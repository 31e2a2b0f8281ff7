// Tells what an upload is by its content, and reads the packages in it.
import { readFileSync, statSync } from 'node:fs';
import { CONFIG, CONTROL } from '../../adm/layout';
import { packageIn } from '../../apk/read/read-apk';
import { withSniffed } from '../../apk/read/sniff';
import { memoryFile } from '../../package/entry';
import { stageEntries } from '../../package/staging';
import type { Tree } from '../../package/tree';
import { NO_SETTINGS } from '../../settings/settings';
import { refuseIfTooLarge, type Limits } from '../../support/limits';
import { looksLikeText } from '../../support/signatures';
import { decode } from '../../support/text';
import type { Job } from '../job';
import { Refusal } from '../refusal';
import { builtPackagesIn, isApkName } from './built-packages';
import { readForm } from './form';
import { formSource, tarSource } from './source-files';
import { holdsSource, packagesIn, type Found } from './source-packages';
import type { Spool } from './spool';
import { zipSource } from './zip-source';

export interface Workspace {
  readonly limits: Limits;
  readonly formFiles: Spool;
  readonly unpacked: Spool;
  /** A path at which a file may be kept for a while. */
  readonly scratch: string;
}

const KINDS = 'Send an .apk, a .zip or .tar.gz of a source, or a config.json.';

const emptyUpload = (): Refusal => new Refusal(400, `The upload is empty. ${KINDS}`);

/** A config.json that is broken is still one, and gets findings. */
function isConfig(head: Buffer, name: string): boolean {
  if (!looksLikeText(head)) return false;
  return name.toLowerCase().endsWith('.json') || /^\s*([{[]|\/[/*])|"general"\s*:/.test(decode(head).text);
}

function bareConfig(path: string): Found {
  refuseIfTooLarge(CONFIG, statSync(path).size);
  const pkg = stageEntries([memoryFile(`${CONTROL}/${CONFIG}`, readFileSync(path))], NO_SETTINGS);
  return { path: '.', pkg: { ...pkg, origin: 'config' } };
}

/** Beside a source, an .apk is only what an earlier build left there. */
async function readTree(tree: Tree, { limits, scratch }: Workspace, modesUnknown?: boolean): Promise<Found[]> {
  const isBuilt = tree.files.some(({ path }) => isApkName(path)) && !holdsSource(tree);
  return isBuilt ? builtPackagesIn(tree, scratch, limits) : packagesIn(tree, { limits, modesUnknown });
}

function readFile(path: string, sentName: string, workspace: Workspace): Promise<Found[]> {
  const { limits, unpacked } = workspace;
  const name = sentName.split(/[/\\]/).at(-1) ?? '';
  return withSniffed(path, limits, async (file) => {
    const { kind, head } = file;
    if (kind === 'zip') return readTree(await zipSource(file, unpacked, limits), workspace);
    if (kind === 'gzip') return readTree(await tarSource(path, unpacked, limits), workspace);
    if (kind !== 'other') {
      // A name such as "blob" is the client's, and says nothing of the package.
      const fileName = name.toLowerCase().endsWith('.apk') ? name : undefined;
      return [{ path: fileName ?? 'upload.apk', pkg: await packageIn(file, { fileName, limits }) }];
    }
    if (head.length === 0) throw emptyUpload();
    if (isConfig(head, name)) return [bareConfig(path)];
    throw new Refusal(415, `The upload is not a package. ${KINDS}`);
  });
}

export async function readUpload({ body, formType }: Job, workspace: Workspace): Promise<Found[]> {
  if (formType === undefined) return readFile(body, '', workspace);
  const { formFiles, limits } = workspace;
  const files = await readForm(body, formType, formFiles, limits);
  const [first, second] = files;
  if (!first) throw new Refusal(400, `The form has no file. ${KINDS}`);
  // Some clients name a lone file by its whole path, so only one in CONTROL is taken for a folder.
  if (!second && !/^(?!\/)(.*\/)?CONTROL\/[^/]+$/i.test(first.name)) {
    if (first.size === 0) throw emptyUpload();
    return readFile(formFiles.path, first.name, workspace);
  }
  if (files.some(({ name }) => name.includes('/'))) return readTree(await formSource(files, limits), workspace, true);
  throw new Refusal(400, 'The upload has several files and no CONTROL folder. Send one package at a time.');
}
