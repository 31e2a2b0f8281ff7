// The packages that the benchmark packs, made from what any checkout has: Node, npm and node_modules.
import { createCipheriv } from 'node:crypto';
import {
  copyFileSync,
  cpSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { general } from '../examples/hello-daemon/CONTROL/config.json';
import { HOOKS } from '../src/adm/life-cycle';
import { output } from './measure';

export const SMALL_PACKAGE = 'examples/hello-daemon';

function placed(folder: string, path: string): string {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  return join(folder, path);
}

function packageAt(folder: string): string {
  cpSync(SMALL_PACKAGE, folder, { recursive: true });
  return folder;
}

/** It declares no port, since nothing will listen on one. */
export function idleHooks(folder: string): string {
  writeFileSync(join(packageAt(folder), 'CONTROL/config.json'), JSON.stringify({ general }));
  for (const hook of HOOKS) writeFileSync(join(folder, 'CONTROL', hook), '#!/bin/sh\nexit 0\n');
  return folder;
}

/** Lint passes over node_modules, so such folders get another name. Links and the tools' caches are left out. */
function copyAsOwnCode(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name.replace(/^node_modules$/, 'modules'))];
    if (entry.isFile()) copyFileSync(source, target);
    else if (entry.isDirectory() && !entry.name.startsWith('.')) copyAsOwnCode(source, target);
  }
}

export function libraries(folder: string): string {
  copyAsOwnCode('node_modules', join(packageAt(folder), 'lib'));
  return folder;
}

export function npmTree(folder: string, copies: number): string {
  const npm = dirname(dirname(realpathSync(output('command -v npm').trim())));
  packageAt(folder);
  for (let copy = 0; copy < copies; copy++) copyAsOwnCode(npm, join(folder, `lib/npm-${copy}`));
  return folder;
}

/** The copies are hard links, which cost no disk. Packing reads each as a file of its own. */
export function programs(folder: string, copies: number): string {
  const first = placed(packageAt(folder), 'bin/program');
  copyFileSync(process.execPath, first);
  for (let copy = 1; copy < copies; copy++) linkSync(first, `${first}-${copy}`);
  return folder;
}

/** Pieces of TypeScript's compiler in one folder, most of them smaller than the mean. */
export function flatFolder(folder: string, files: number, meanBytes: number): string {
  const code = readFileSync(createRequire(import.meta.url).resolve('typescript'));
  packageAt(folder);
  for (let index = 0, start = 0; index < files; index++) {
    // Multiples of the golden ratio spread evenly over 0 to 1, and the logarithm gives the sizes a long tail.
    const size = Math.ceil(-meanBytes * Math.log(((index + 1) * 0.618033988749895) % 1));
    if (start + size > code.length) start = 0;
    writeFileSync(placed(folder, `lib/part-${index}.js`), code.subarray(start, (start += size)));
  }
  return folder;
}

/** Small files in folders of ten, and an entry of "exclude" for each folder, in the forms that people write. */
export function manyExclusions(folder: string, files: number): string {
  packageAt(folder);
  for (let index = 0; index < files; index++) {
    writeFileSync(placed(folder, `lib/part-${Math.floor(index / 10)}/note-${index}.txt`), `${index}\n`);
  }
  const exclude = Array.from({ length: files / 10 }, (_, part) => {
    const [own, note] = [`lib/part-${part}`, `note-${10 * part}`];
    // The last form matches nothing, and so is looked at for a misspelling.
    return [`${own}/${note}.txt`, `**/${note}.*`, own, `${own}/*0.txt`, `${own}/*.log`][part % 5];
  });
  writeFileSync(join(folder, 'asustor-apk.json'), JSON.stringify({ exclude }, null, 2));
  return folder;
}

/** A cipher's output is as hard to compress as an image or an archive, and is the same on each run. */
export function compressedData(folder: string, bytes: number): string {
  const noise = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(bytes));
  writeFileSync(placed(packageAt(folder), 'share/image.tar.xz'), noise);
  return folder;
}
