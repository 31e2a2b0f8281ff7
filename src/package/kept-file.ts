import type { FileEntry } from './entry';
import type { Package } from './package';
import { treeFact } from './tree';

const placedFiles = treeFact(
  ({ files }) => new Map(files.flatMap((file) => (file.source ? [[file.source, file]] : []))),
);

/** The file that the author keeps at this path, as it ships in one of these builds. */
export function keptFile(builds: readonly Package[], path: string): FileEntry | undefined {
  const inBuilds = [
    ...builds.map(({ tree }) => placedFiles(tree).get(path)),
    ...builds.map(({ tree }) => tree.file(path)),
  ];
  return inBuilds.find((file) => file !== undefined);
}
