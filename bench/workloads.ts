// The packages that the benchmark packs, made from what any checkout has: node itself, and TypeScript's source.
import { createCipheriv } from 'node:crypto';
import { copyFileSync, cpSync, linkSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export const SMALL_PACKAGE = 'examples/hello-daemon';

const FILES_IN_A_FOLDER = 25;

function placed(folder: string, path: string): string {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  return join(folder, path);
}

function packageAt(folder: string): string {
  cpSync(SMALL_PACKAGE, folder, { recursive: true });
  return folder;
}

/** The copies are hard links, which cost no disk. Packing reads each as a file of its own. */
export function programs(folder: string, copies: number): string {
  const first = placed(packageAt(folder), 'bin/program');
  copyFileSync(process.execPath, first);
  for (let copy = 1; copy < copies; copy++) linkSync(first, `${first}-${copy}`);
  return folder;
}

/** Pieces of real code, most of them smaller than the mean, beneath `under`. Lint reads them unless that is vendored. */
export function smallFiles(folder: string, files: number, meanBytes: number, under: string): string {
  const code = readFileSync(createRequire(import.meta.url).resolve('typescript'));
  packageAt(folder);
  for (let index = 0, start = 0; index < files; index++) {
    // Multiples of the golden ratio spread evenly over 0 to 1, and the logarithm gives the sizes a long tail.
    const size = Math.ceil(-meanBytes * Math.log(((index + 1) * 0.618033988749895) % 1));
    if (start + size > code.length) start = 0;
    const path = `${under}/module-${Math.floor(index / FILES_IN_A_FOLDER)}/part-${index}.js`;
    writeFileSync(placed(folder, path), code.subarray(start, (start += size)));
  }
  return folder;
}

/** A cipher's output is as hard to compress as an image or an archive, and is the same on each run. */
export function compressedData(folder: string, bytes: number): string {
  const noise = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(bytes));
  writeFileSync(placed(packageAt(folder), 'share/image.tar.xz'), noise);
  return folder;
}
