import { SETTINGS_FILE, type Settings } from '../settings/settings';
import { nameOf } from '../support/paths';

const AT_ROOT = new Set(['.git', '.github', '.gitignore', '.gitattributes', SETTINGS_FILE]);
const ANYWHERE = new Set(['.DS_Store', 'Thumbs.db']);

/** Whether a path of a source stays out of the package. Ask for a folder before what it holds. */
export function isExcluded(path: string, settings: Settings): boolean {
  return AT_ROOT.has(path) || ANYWHERE.has(nameOf(path)) || path === settings.file?.path || settings.excludes(path);
}
