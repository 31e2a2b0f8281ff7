// What App Central does between the hooks, as scripts for the sandbox's shell.
import picomatch from 'picomatch';
import { BASE_DIR, INIT_DIR, TEMP_DIR, WEB_DIR } from '../../adm/folders';
import { CONTROL } from '../../adm/layout';
import type { Act } from '../../adm/life-cycle';
import { configNode } from '../../analysis/config/document';
import { bootOrderOf } from '../../analysis/config/values';
import { homeOf } from '../../analysis/home';
import type { Package } from '../../package/package';
import { items, scalarText } from '../../support/json/node';
import { isWithin, nameOf, parentOf } from '../../support/paths';
import { commandLine } from '../sandbox/shell';
import type { DeliveredPackage } from './delivery';

type InstallerAct = Exclude<Act, 'rebuild-root'>;

/** Where CONTROL is while the home has none. */
export const UNPACKED_CONTROL = `${BASE_DIR}/tmp/${CONTROL}`;

export const initLinkOf = (pkg: Package): string =>
  `${INIT_DIR}/S${String(bootOrderOf(pkg, 'start-order')).padStart(2, '0')}${nameOf(homeOf(pkg))}`;

/** The paths in the package that register.symbolic-link names, with its patterns filled in. */
function linkedPaths(pkg: Package): string[] {
  return (configNode(pkg, 'register', 'symbolic-link')?.children ?? []).flatMap((names) => {
    const folder = names.key?.name.replace(/^\/|\/$/g, '') ?? '';
    return items(names).flatMap((node) => {
      const name = scalarText(node) ?? '';
      if (!/[*?]/.test(name)) return name === '' ? [] : `${folder}/${name}`;
      const matches = picomatch(name, { noextglob: true, nobrace: true });
      return pkg.tree.children(folder).flatMap(({ path }) => (matches(nameOf(path)) ? path : []));
    });
  });
}

function linksOf(pkg: Package): { link: string; target: string }[] {
  const home = homeOf(pkg);
  return [
    ...linkedPaths(pkg).map((path) => ({ link: `${BASE_DIR}/${path}`, target: `${home}/${path}` })),
    ...(pkg.tree.get('www') ? [{ link: `${WEB_DIR}/${nameOf(home)}`, target: `${home}/www` }] : []),
    { link: initLinkOf(pkg), target: `${home}/${CONTROL}/start-stop.sh` },
  ];
}

function commandsFor(act: InstallerAct, { pkg, control, payload }: DeliveredPackage): string[][] {
  const home = homeOf(pkg);
  const unpack = (tar: readonly string[], folder: string): string[][] => [
    ['mkdir', '-p', folder],
    ['tar', ...tar, '-C', folder],
  ];
  switch (act) {
    case 'unpack-control':
      return [['mkdir', '-p', TEMP_DIR], ...unpack(control, UNPACKED_CONTROL)];
    case 'unpack':
      return [...unpack(payload, home), ...unpack(control, `${home}/${CONTROL}`)];
    case 'register':
      return linksOf(pkg).flatMap(({ link, target }) => [
        ['mkdir', '-p', parentOf(link)],
        ['ln', '-sfn', target, link],
      ]);
    case 'remove-temp':
      return [['rm', '-rf', TEMP_DIR, UNPACKED_CONTROL]];
    case 'unregister':
      return linksOf(pkg).map(({ link }) => ['rm', '-f', link]);
    case 'remove-home':
      return [['rm', '-rf', home]];
  }
}

/** The script fails only where the package cannot be unpacked. */
export function scriptFor(act: InstallerAct, delivered: DeliveredPackage): string {
  const lines = commandsFor(act, delivered).map(commandLine);
  return act.startsWith('unpack') ? lines.join(' && ') : [...lines, ':'].join('\n');
}

/** Whether unpacking and registering the package makes a path. */
export function installedPaths(pkg: Package): (path: string) => boolean {
  const home = homeOf(pkg);
  const links = new Set(linksOf(pkg).flatMap(({ link }) => [link, parentOf(link)]));
  return (path) => links.has(path) || (isWithin(path, home) && pkg.tree.get(path.slice(home.length + 1)) !== undefined);
}
