// What a click on the desktop icon asks for.
import type { Package } from '../../package/package';
import { scalarText } from '../../support/json/node';
import { nameOf } from '../../support/paths';
import { homeOf } from '../home';
import { configNode } from './document';
import { appType, iconPorts } from './values';

export interface IconAddress {
  readonly protocol: 'http' | 'https';
  readonly port: number;
  /** It starts with a slash. */
  readonly path: string;
}

/** Whether the icon opens the package's folder www, which ADM's web server serves. */
export const isWebApp = (pkg: Package): boolean => appType(pkg) === 'webserver' && pkg.tree.get('www') !== undefined;

export const usesPhp = (pkg: Package): boolean =>
  isWebApp(pkg) && pkg.tree.files.some(({ path }) => path.endsWith('.php'));

/** Undefined where there is no icon, or config.json does not say all of its address. */
export function iconAddress(pkg: Package): IconAddress | undefined {
  if (isWebApp(pkg)) return { protocol: 'http', port: 80, path: `/${nameOf(homeOf(pkg))}/` };
  const text = (key: string): string => scalarText(configNode(pkg, 'adm-desktop', 'app', key)) ?? '';
  const protocol = (['http', 'https'] as const).find((one) => one === text('protocol').toLowerCase());
  const portAt = (key: string): number | undefined => iconPorts(pkg).find(({ node }) => node.key?.name === key)?.port;
  const port = portAt(`${protocol ?? ''}_port`) ?? portAt('port');
  if (appType(pkg) !== 'custom' || !protocol || !port || text('url').includes('://')) return undefined;
  // As a browser sends it: escaped, and without the part after #.
  const { pathname, search } = new URL(`http://nas/${text('url').replace(/^\//, '')}`);
  return { protocol, port, path: pathname + search };
}
