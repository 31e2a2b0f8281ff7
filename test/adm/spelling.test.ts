import { expect, it } from 'vitest';
import { canonicalPath, isOnLaterVolume, physicalPath, usualPath } from '../../src/adm/spelling';
import { resolvePath } from '../../src/analysis/shell/values/value';

it.each([
  ['/usr/local/AppCentral/notes', ['/volume1/.@plugins/AppCentral/notes', '/volume2/.@plugins/AppCentral/notes']],
  ['/usr/local/AppCentral', ['/volume12/.@plugins/AppCentral']],
  ['/usr/local/bin', ['/volmain/.@plugins/bin', '/volume1/.@plugins/bin']],
  ['/share/Notes/db', ['/volume1/Notes/db', '/volume12/Notes/db', '/volmain/Notes/db']],
  ['/home/admin', ['/volume1/home/admin', '/share/home/admin', '/volume2/home/admin']],
  ['/home', ['/share/home']],
  ['/usr/etc/passwd', ['/etc/passwd', '/volume0/usr/etc/passwd']],
  ['/usr/builtin/etc/crontabs/root', ['/var/spool/cron/crontabs/root']],
])('spells %s in one way', (canonical, others) => {
  for (const path of [canonical, ...others]) expect(canonicalPath(path)).toBe(canonical);
});

it.each([
  '/volume1',
  '/volume0/data',
  '/volume1/.@tmp/a',
  '/volume2/.@plugins/bin',
  '/volume2/.@plugins/AppCentral2',
  '/share/homes',
  '/tmp/share/home',
  '/tmp/volume1/Notes',
  '/tmp/volume1/.@plugins/AppCentral',
])('leaves %s as it is', (path) => {
  expect(canonicalPath(path)).toBe(path);
});

it('follows the links of a NAS, and goes back only by those into a volume', () => {
  expect(physicalPath('/etc/passwd')).toBe('/volume0/usr/etc/passwd');
  expect(usualPath('/volmain/Notes')).toBe('/volume1/Notes');
});

it('tells the volumes that the sandbox has not', () => {
  const paths = ['/volume0', '/volume1/a', '/volume2', '/volume10/a', '/volumes', '/tmp/volume2'];
  expect(paths.filter(isOnLaterVolume)).toEqual(['/volume2', '/volume10/a']);
});

it("keeps a script's own spelling of a path outside /usr/local", () => {
  expect(resolvePath('/volume1/.@plugins', 'bin/')).toBe('/usr/local/bin');
  expect(resolvePath('/volmain/Notes', './db/')).toBe('/volmain/Notes/db');
});
