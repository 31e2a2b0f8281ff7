// The app's own folder on a NAS.
import { APPS_DIR, TEMP_DIR } from '../adm/folders';
import { fact } from '../package/fact';
import type { Package } from '../package/package';
import { isWithin } from '../support/paths';
import { clip } from '../support/wording';
import { generalText } from './config/document';
import { shown } from './shell/values/value';

export const homeOf = fact((pkg): string => `${APPS_DIR}/${generalText(pkg, 'package') ?? 'PACKAGE'}`);

/** A path as a script would write it. */
export function pathText(pkg: Package, path: string): string {
  const home = homeOf(pkg);
  const short = isWithin(path, home)
    ? `$APKG_PKG_DIR${path.slice(home.length)}`
    : path.replace(TEMP_DIR, '$APKG_TEMP_DIR');
  return clip(shown(short), 300);
}
