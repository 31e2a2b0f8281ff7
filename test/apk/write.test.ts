import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { openPromise } from 'yauzl';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { extractApk } from '../../src/apk/extract';
import { isIncompressible } from '../../src/apk/write/incompressible';
import { BLOCK_BYTES, parallelGzip } from '../../src/apk/write/parallel-gzip';
import { writeApk } from '../../src/apk/write/write-apk';
import { writeZip } from '../../src/apk/write/zip-writer';
import { exampleEntries, examplePackage } from '../../src/lint/example';
import { stageEntries } from '../../src/package/staging';
import { stageFolder } from '../../src/run/stage';
import { NO_SETTINGS } from '../../src/settings/settings';
import { LimitError } from '../../src/support/limits';
import { APK_NAME, noise, onWindows, packFolder, snapshot, unpackWith } from '../helpers/apk';
import { scratch, writePackage } from '../helpers/disk';
import { lacks } from '../helpers/tools';

const text = (length: number) => Buffer.alloc(length, 'The quick brown fox. ');
const sha256 = (bytes: string | Buffer) => createHash('sha256').update(bytes).digest('hex');
const digests = (folder: string) => Object.entries(snapshot(folder)).map(([path, what]) => `${path} ${sha256(what)}`);

afterEach(() => vi.unstubAllEnvs());

function awkwardSource() {
  const long = `www/${'long-folder-name/'.repeat(12)}${'n'.repeat(120)}.html`;
  const folder = writePackage(scratch(), {
    files: {
      [long]: 'long',
      [`www/${'é'.repeat(60)}`]: 'long in bytes only',
      'www/日本語 ü.txt': 'not ASCII',
      'www/CONTROL/panel.js': "the vendor's packer drops this",
      'www/empty': '',
      'CONTROL/lang/en.json': '{}',
      'lib/large': Buffer.concat([noise(2 * BLOCK_BYTES), text(BLOCK_BYTES)]),
      'lib/near': { link: 'large' },
      'lib/far': { link: `../${long}` },
      'lib/system': { link: '/usr/lib/libc.so' },
      ...Object.fromEntries([96, 97, 98, 99].map((length) => ['x'.repeat(length), 'about as long as a header holds'])),
    },
  });
  fs.mkdirSync(join(folder, 'data'));
  return folder;
}

describe('the file', () => {
  it('is three stored members with flags 0, no extra fields and no descriptors', async () => {
    const built = await writeApk(examplePackage({}), join(scratch(), APK_NAME));
    const bytes = fs.readFileSync(built.path);
    expect(built).toMatchObject({ size: bytes.length, sha256: sha256(bytes) });
    const zip = await openPromise(built.path);
    const names = [];
    let end = 0;
    for await (const entry of zip.eachEntry()) {
      const local = await zip.readLocalFileHeaderPromise(entry);
      const plain = { generalPurposeBitFlag: 0, compressionMethod: 0, extraFieldLength: 0 };
      expect(entry).toMatchObject({ ...plain, relativeOffsetOfLocalHeader: end });
      expect(local).toMatchObject({ ...plain, crc32: entry.crc32, compressedSize: entry.uncompressedSize });
      names.push(entry.fileName);
      end = local.fileDataStart + entry.compressedSize;
    }
    expect(names).toEqual(['apkg-version', 'control.tar.gz', 'data.tar.gz']);
    expect(bytes.toString('latin1', 30, 46)).toBe('apkg-version2.0\n');
  });

  it('does not follow the order of the listing', async () => {
    const entries = exampleEntries({ files: { 'lib/a': 'a', 'lib/B': 'b', 'lib/é': 'e', 'lib.txt': '' } });
    const hashOf = async (listed: typeof entries) =>
      (await writeApk(stageEntries(listed, NO_SETTINGS), join(scratch(), APK_NAME))).sha256;
    expect(await hashOf(entries.toReversed())).toBe(await hashOf(entries));
  });

  it.skipIf(onWindows)("has the first release's tar stream, byte for byte", async () => {
    const source = awkwardSource();
    for (const path of ['data', 'lib', 'www']) execFileSync('chmod', ['-R', 'u=rwX,go=rX', join(source, path)]);
    const zip = await openPromise(await packFolder(source));
    const members = [];
    for await (const entry of zip.eachEntry()) members.push(await buffer(await zip.openReadStreamPromise(entry)));
    expect(sha256(gunzipSync(members[2]))).toBe('1f32a825d0e8f047f47ff50d08e212883f1eb2f2fcfa34d8029b1b4b29262854');
  });

  it('refuses to grow past what a zip holds without Zip64', async () => {
    const descriptor = fs.openSync(join(scratch(), APK_NAME), 'w');
    const writing = writeZip(descriptor, [{ name: 'a', content: [text(2000)] }], { time: new Date(), largest: 1024 });
    await expect(writing).rejects.toThrow(LimitError);
    await expect(writing).rejects.toThrow(/Zip64/);
    fs.closeSync(descriptor);
  });

  it.each(['yesterday', '-1', '1.5', '99999999999999'])('refuses the SOURCE_DATE_EPOCH %s', async (value) => {
    vi.stubEnv('SOURCE_DATE_EPOCH', value);
    await expect(writeApk(examplePackage({}), join(scratch(), APK_NAME))).rejects.toThrow(/SOURCE_DATE_EPOCH/);
  });
});

describe.skipIf(onWindows || lacks('unzip', 'tar'))('Info-ZIP and GNU tar', () => {
  it('give the source back', async () => {
    const source = awkwardSource();
    expect(digests(unpackWith(await packFolder(source)))).toEqual(digests(source));
  });

  it('list "./" first, root as the owner, the given time, and no PAX record', async () => {
    vi.stubEnv('SOURCE_DATE_EPOCH', '1700000000');
    const apk = await packFolder(awkwardSource());
    const env = { ...process.env, TZ: 'UTC', LC_ALL: 'C' };
    expect(String(execFileSync('unzip', ['-Z', '-T', apk], { env }))).toContain('20231114.221320 data.tar.gz');
    for (const member of ['control.tar.gz', 'data.tar.gz']) {
      const input = execFileSync('unzip', ['-p', apk, member], { maxBuffer: 2 ** 26 });
      const lines = String(execFileSync('tar', ['-tvzf', '-'], { input, env }))
        .trimEnd()
        .split('\n');
      expect(lines[0]).toMatch(/^drwxr-xr-x .* \.\/$/);
      for (const line of lines) expect(line).toMatch(/root[/ ]+root .*(2023-11-14 22:13|Nov 14 +2023) \.\//);
      expect(gunzipSync(input).includes('PaxHeader')).toBe(false);
    }
  });
});

describe.skipIf(lacks('busybox'))('BusyBox', () => {
  it('gives the source back', async () => {
    const source = awkwardSource();
    expect(digests(unpackWith(await packFolder(source), 'busybox'))).toEqual(digests(source));
  });

  it('and extract give back any tree', async () => {
    const name = fc.string({
      unit: fc.constantFrom(...'aZ0 .-é語😀\'"*\n\\'),
      minLength: 1,
      maxLength: 60,
      size: 'max',
    });
    const path = fc.array(name, { minLength: 1, maxLength: 4 }).map((names) => names.map((one) => `_${one}`).join('/'));
    const size = fc
      .tuple(fc.constantFrom(0, 512, BLOCK_BYTES, 2 * BLOCK_BYTES), fc.constantFrom(-1024, -512, -1, 0, 1, 512))
      .map(([boundary, offset]) => Math.max(0, boundary + offset));
    const content = fc.oneof(
      size.map((length) => text(length)),
      size.map((length) => noise(length)),
      path.map((link) => ({ link })),
    );
    const trees = fc.array(fc.tuple(path, content), { maxLength: 6 });
    const property = fc.asyncProperty(trees, async (entries) => {
      const files = Object.fromEntries(entries.map(([where, what], index) => [`${where}${index}`, what]));
      const source = writePackage(scratch(), { files });
      const apk = await packFolder(source);
      expect(digests(unpackWith(apk, 'busybox'))).toEqual(digests(source));
      expect(digests((await extractApk(apk, scratch())).folder)).toEqual(digests(source));
    });
    await fc.assert(property, { seed: 5, numRuns: 25 });
  });
});

describe('parallel gzip', () => {
  async function gzipped(input: Buffer) {
    let at = 0;
    const fill = (block: Buffer) => -at + (at += input.subarray(at).copy(block));
    const pieces = [];
    for await (const piece of parallelGzip({ fill, close() {} }, () => {})) pieces.push(piece);
    return Buffer.concat(pieces);
  }

  it.each([0, 1, 2].flatMap((blocks) => [-1, 0, 1].map((more) => Math.max(0, blocks * BLOCK_BYTES + more))))(
    'makes one member of %i bytes',
    async (length) => {
      for (const input of [text(length), noise(length)]) {
        const output = await gzipped(input);
        expect(gunzipSync(output).equals(input)).toBe(true);
        expect(inflateRawSync(output.subarray(10)).length).toBe(length);
      }
    },
  );

  it('finds repeats across the end of a block', async () => {
    const repeated = noise(30_000);
    expect((await gzipped(Buffer.alloc(4 * BLOCK_BYTES, repeated))).length).toBeLessThan(3 * repeated.length);
  });

  it('stores only what would not shrink', () => {
    expect(isIncompressible(noise(BLOCK_BYTES))).toBe(true);
    expect(isIncompressible(Buffer.concat([text(BLOCK_BYTES / 8), noise((7 * BLOCK_BYTES) / 8)]))).toBe(false);
    expect(isIncompressible(Buffer.alloc(BLOCK_BYTES, noise(30_000)))).toBe(false);
  });
});

describe('a pack that fails', () => {
  const LARGE = 24 * BLOCK_BYTES;

  /** Calls `meddle` once packing is under way, and checks that the earlier file is all that is left. */
  async function failure(meddle: (file: string, controller: AbortController) => void) {
    const [out, controller] = [scratch(), new AbortController()];
    const source = writePackage(scratch(), { files: { 'lib/large': Buffer.alloc(LARGE) } });
    fs.writeFileSync(join(out, APK_NAME), 'earlier');
    let hasMeddled = false;
    const onProgress = ({ done }: { done: number }) => {
      if (done < BLOCK_BYTES || hasMeddled) return;
      hasMeddled = true;
      meddle(join(source, 'lib/large'), controller);
    };
    const options = { onProgress, signal: controller.signal };
    const error = await writeApk(stageFolder(source, NO_SETTINGS, out), join(out, APK_NAME), options).catch(String);
    expect(snapshot(out)).toEqual({ [APK_NAME]: 'earlier' });
    return error;
  }

  it.each<[string, (file: string) => void]>([
    ['grows', (file) => fs.appendFileSync(file, 'more')],
    ['shrinks', (file) => fs.truncateSync(file, 10)],
    ['is rewritten at the same size', (file) => fs.writeFileSync(file, text(LARGE), { flag: 'r+' })],
  ])('names a file that %s', async (_, change) => {
    expect(await failure(change)).toMatch(/large changed while it was being read/);
  });

  it('stops on a signal', async () => {
    expect(await failure((_, controller) => controller.abort(new Error('stop')))).toBe('Error: stop');
  });
});
