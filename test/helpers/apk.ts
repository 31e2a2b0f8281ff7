// Makes .apk files as other packers would, sound or not, and opens ours with outside programs.
import { execFileSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { Header, type HeaderData } from 'tar/header';
import { Pax } from 'tar/pax';
import { ZipFile } from 'yazl';
import { tarPadding } from '../../src/apk/format';
import { writeApk } from '../../src/apk/write/write-apk';
import { exampleEntries } from '../../src/lint/example';
import { readBytes } from '../../src/package/entry';
import { stageFolder } from '../../src/run/stage';
import { NO_SETTINGS } from '../../src/settings/settings';
import { scratch } from './disk';

export const APK_NAME = 'notes_1.2.0_any.apk';

export interface Item extends HeaderData {
  path: string;
  content?: string | Buffer;
  pax?: HeaderData;
}

/** Bytes that do not compress, the same on each run. */
export function noise(length: number, seed = 0) {
  return createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16)).update(Buffer.alloc(length));
}

export function tarOf(items: Item[]) {
  const records = items.flatMap(({ content = '', pax, ...data }) => {
    const [record, body] = [Buffer.alloc(512), Buffer.from(content)];
    new Header({ type: 'File', mode: 0o644, uid: 0, gid: 0, size: body.length, ...data }).encode(record);
    return [...(pax ? [new Pax(pax).encode()] : []), record, body, Buffer.alloc(tarPadding(body.length))];
  });
  return Buffer.concat([...records, Buffer.alloc(1024)]);
}

export function zipOf(members: [name: string, content: string | Buffer, options?: object][]) {
  const zip = new ZipFile();
  for (const [name, content, options] of members) {
    zip.addBuffer(Buffer.from(content), name, { compress: false, mtime: new Date(2026, 0), ...options });
  }
  zip.end();
  return buffer(zip.outputStream);
}

/** The members of the rule examples' package, with more entries in either tar file. */
export function membersOf({ control = [] as Item[], data = [] as Item[], config = {} } = {}) {
  const items = exampleEntries({ config }).flatMap((entry) =>
    entry.kind === 'file' ? [{ path: entry.path, mode: entry.mode, content: readBytes(entry) }] : [],
  );
  const inControl = items.filter(({ path }) => path.startsWith('CONTROL/'));
  const named = inControl.map((item) => ({ ...item, path: item.path.replace('CONTROL', '.') }));
  return {
    'apkg-version': Buffer.from('2.0\n'),
    'control.tar.gz': gzipSync(tarOf([...named, ...control])),
    'data.tar.gz': gzipSync(tarOf([...items.filter((item) => !inControl.includes(item)), ...data])),
  };
}

export function saved(bytes: string | Buffer, name = APK_NAME) {
  const path = join(scratch(), name);
  writeFileSync(path, bytes);
  return path;
}

/** Returns its path. `members` replace the sound ones. */
export async function craftApk(parts: Parameters<typeof membersOf>[0] = {}, members = {}) {
  return saved(await zipOf(Object.entries({ ...membersOf(parts), ...members })));
}

/** Packs a folder with no lint, and returns the path of the .apk. */
export async function packFolder(folder: string) {
  const out = scratch();
  return (await writeApk(stageFolder(folder, NO_SETTINGS, out), join(out, APK_NAME))).path;
}

/** Unpacks with `unzip` and `tar`, each run through `launcher` if one is given. */
export function unpackWith(apk: string, ...launcher: string[]) {
  const [members, folder] = [scratch(), scratch()];
  const run = (...words: string[]) => {
    const [program, ...args] = [...launcher, ...words];
    execFileSync(program, args, { cwd: members });
  };
  mkdirSync(join(folder, 'CONTROL'));
  run('unzip', apk);
  run('tar', '-xzf', 'control.tar.gz', '-C', join(folder, 'CONTROL'));
  run('tar', '-xzf', 'data.tar.gz', '-C', folder);
  return folder;
}

/** Each path beneath a folder, with a file's bytes as text, a link's target, or "folder". */
export function snapshot(root: string, folder = ''): Record<string, string> {
  const entries = readdirSync(join(root, folder)).flatMap((name) => {
    const [path, location] = [folder + name, join(root, folder, name)];
    const stats = lstatSync(location);
    if (stats.isDirectory()) return [[path, 'folder'], ...Object.entries(snapshot(root, `${path}/`))];
    return [[path, stats.isSymbolicLink() ? `link to ${readlinkSync(location)}` : readFileSync(location, 'latin1')]];
  });
  return Object.fromEntries(entries);
}

export const onWindows = process.platform === 'win32';
