// What a package lost by coming as a browser's upload of a folder, which has no modes and no soft links.
import { fileKindsOf } from '../../analysis/file-kinds';
import { isVendored } from '../../analysis/readable-files';
import { programsWithoutRunBit } from '../../analysis/run-bits';
import { effectsOf, shellOf } from '../../analysis/shell/life-cycle';
import type { FileEntry } from '../../package/entry';
import { shippedMode } from '../../package/modes';
import type { Package } from '../../package/package';
import type { Losses } from '../report';

/** What follows a library's major version. Programs ask for libz.so.1, which is a link to libz.so.1.3.1. */
const MINOR_VERSION = /(?<=\.so\.\d+)(\.\d+)+$/;

const asKept = (file: FileEntry): string => file.source ?? file.path;

function lostRunBits(pkg: Package): string[] {
  const scripts = fileKindsOf(pkg.tree).scripts.filter(({ path }) => !isVendored(path));
  const started = effectsOf(pkg, 'use').flatMap(({ how, path }) => {
    const entry = how === 'execute' ? shellOf(pkg).entryAt(path) : undefined;
    return entry?.kind === 'file' ? entry : [];
  });
  const stuck = [...scripts, ...started].filter((file) => (shippedMode(pkg, file) & 0o111) === 0);
  return [...new Set([...programsWithoutRunBit(pkg), ...stuck].map(asKept))];
}

/** A browser leaves links out without a trace, so only those that a library's name implies can be told. */
function lostLinks({ tree }: Package): string[] {
  const unlinked = tree.files.filter(({ path }) => !tree.get(path.replace(MINOR_VERSION, '')));
  return [...new Set(unlinked.map((file) => asKept(file).replace(MINOR_VERSION, '')))];
}

export function lossesOf(pkg: Package): Losses | undefined {
  return pkg.modesUnknown ? { runBits: lostRunBits(pkg), links: lostLinks(pkg) } : undefined;
}
