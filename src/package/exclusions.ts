import { SETTINGS_FILE, type Settings } from '../lint/settings';
import { nameOf, parentOf } from './entry';

const AT_ROOT = new Set(['.git', '.github', '.gitignore', '.gitattributes', SETTINGS_FILE]);
const ANYWHERE = new Set(['.DS_Store', 'Thumbs.db']);

/** Whether a path of a source stays out of the package. Ask for a folder before what it holds. */
export function isExcluded(path: string, settings: Settings): boolean {
  return AT_ROOT.has(path) || ANYWHERE.has(nameOf(path)) || path === settings.file?.path || settings.excludes(path);
}

/** Whether a path is what an earlier run wrote to the output folder for the package of this name. */
export function isEarlierOutput(path: string, outDir: string, packageName: string): boolean {
  const name = nameOf(path);
  return name.startsWith(`${packageName}_`) && /_.+\.apk(\.sha256)?$/.test(name) && parentOf(path) === outDir;
}
