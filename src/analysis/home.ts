// The app's own folder on a NAS.
import { APPS_DIR, CONTROL_COPY_DIR, TEMP_DIR } from '../adm/folders';
import { CONTROL } from '../adm/layout';
import { fact, type Package } from '../package/package';
import { isWithin } from '../support/paths';
import { clip } from '../support/wording';
import { generalText } from './config/document';
import type { Run } from './shell/effects';
import { HOOK_CWD, shown } from './shell/values/value';

/** Undefined where the config gives none, or only a placeholder that the author's build fills in. */
export function packageName(pkg: Package): string | undefined {
  const name = generalText(pkg, 'package');
  return name !== undefined && /^[a-z0-9][\w.+-]*$/i.test(name) && !/^[A-Z]+_[A-Z_]+$/.test(name) ? name : undefined;
}

export const homeOf = fact((pkg): string => `${APPS_DIR}/${generalText(pkg, 'package') ?? 'PACKAGE'}`);

/** Authors add these words to an app's name, and leave them out of its folders' names. */
const coreName = (name: string): string => name.toLowerCase().replace(/docker|asustor|[^a-z0-9]/g, '');

/** Whether a folder is called after this app. */
export function isNamedForApp(pkg: Package, name: string): boolean {
  const [folder, app] = [coreName(name), coreName(packageName(pkg) ?? '')];
  return Math.min(folder.length, app.length) >= 3 && (folder.includes(app) || app.includes(folder));
}

/** A path as a script would write it. */
export function pathText(pkg: Package, path: string): string {
  const home = homeOf(pkg);
  const short = isWithin(path, home)
    ? `$APKG_PKG_DIR${path.slice(home.length)}`
    : path
        .replace(TEMP_DIR, '$APKG_TEMP_DIR')
        .replace(`${CONTROL_COPY_DIR}/${CONTROL}`, '$(dirname "$0")')
        .replace(HOOK_CWD, '.');
  return clip(shown(short), 300);
}

/** A path as that hook can write it: start-stop.sh may have no $APKG_PKG_DIR. */
export const pathIn = (pkg: Package, path: string, { hook }: Run): string =>
  hook === 'start-stop.sh' && packageName(pkg) ? clip(shown(path), 300) : pathText(pkg, path);
