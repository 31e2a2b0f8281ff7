import type { FileEntry } from '../package/entry';
import { shippedMode } from '../package/modes';
import type { Package } from '../package/package';
import { fileKindsOf, type FileKinds } from './file-kinds';

const CGI = /\.f?cgi$/i;
/** Some libraries name a loader, as a program does. */
const LIBRARY = /\.(so(\.[\w.-]+)?|node|debug|dbg)$/i;
/** A static program names no loader, and neither do most libraries, plug-ins and firmware, so the name decides. */
const MAY_BE_LOADED = /(^|\/)(lib|ld-)[^/]*$|\.[a-z]+$/i;

function isStarted({ file: { path }, elf }: FileKinds['programs'][number]): boolean {
  if (CGI.test(path)) return true;
  const isForDownload = path.startsWith('www/');
  return !isForDownload && !LIBRARY.test(path) && (elf.interpreter !== undefined || !MAY_BE_LOADED.test(path));
}

/** The programs and .cgi scripts that would ship with no run bit. */
export function programsWithoutRunBit(pkg: Package): FileEntry[] {
  const { programs, scripts } = fileKindsOf(pkg.tree);
  const started = [
    ...scripts.filter(({ path }) => CGI.test(path)),
    ...programs.filter(isStarted).map(({ file }) => file),
  ];
  return started.filter((file) => (shippedMode(pkg, file) & 0o111) === 0);
}
