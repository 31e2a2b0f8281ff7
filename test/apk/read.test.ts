import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readElf } from '../../src/analysis/elf';
import { HEAD_BYTES } from '../../src/analysis/readable-files';
import { readApk } from '../../src/apk/read/read-apk';
import { withSniffed } from '../../src/apk/read/sniff';
import { readBytes } from '../../src/package/entry';
import { checkPaths } from '../../src/run/check-paths';
import { NO_SETTINGS } from '../../src/settings/settings';
import { LimitError, LIMITS } from '../../src/support/limits';
import { craftApk, membersOf, noise, packFolder, saved, tarOf, zipOf, type Item } from '../helpers/apk';
import { scratch, writePackage } from '../helpers/disk';

const MiB = 2 ** 20;
const read = (path: string, limits = {}) => readApk(path, { settings: NO_SETTINGS, limits: { ...LIMITS, ...limits } });
const treeOf = async (data: Item[]) => (await read(await craftApk({ data }))).tree;

describe('the tree', () => {
  it('has CONTROL and the payload, with or without "./"', async () => {
    const tree = await treeOf([
      { path: './', type: 'Directory' },
      { path: './etc//a.conf', content: 'old' },
      { path: 'etc/a.conf', content: 'new' },
      { path: 'etc/hard', type: 'Link', linkpath: './etc/a.conf' },
      { path: 'etc/soft', type: 'SymbolicLink', linkpath: 'hard' },
      { path: 'cut', content: 'pax', pax: { path: 'etc/über' } },
      { path: '././@LongLink', type: 'NextFileHasLongPath', content: `${'d'.repeat(98)}/file\0` },
      { path: `${'d'.repeat(98)}/`, content: 'cut after a slash' },
      { path: './CONTROL/config.json', content: 'stray' },
    ]);
    const textAt = (path: string) => String(readBytes(tree.file(path)!));
    expect(['etc/a.conf', 'etc/hard', 'etc/soft', 'etc/über'].map(textAt)).toEqual(['new', 'new', 'new', 'pax']);
    expect(textAt(`${'d'.repeat(98)}/file`)).toBe('cut after a slash');
    expect(JSON.parse(textAt('CONTROL/config.json')).general.package).toBe('notes');
  });

  it('keeps only the head of what no rule reads whole', async () => {
    const sizes = { 'www/app.php': 5000, 'node_modules/a/index.js': 5000, 'www/huge.sql': 3 * MiB };
    const tree = await treeOf(Object.entries(sizes).map(([path, size]) => ({ path, content: 'x'.repeat(size) })));
    const kept = Object.keys(sizes).map((path) => [tree.file(path)!.size, readBytes(tree.file(path)!).length]);
    expect(kept).toEqual([
      [5000, 5000],
      [5000, HEAD_BYTES],
      [3 * MiB, HEAD_BYTES],
    ]);
  });

  it('keeps a bounded amount of text, and still keeps the scripts after it', async () => {
    const pages = Array.from({ length: 30 }, (_, index) => ({ path: `www/${index}.js`, content: 'x'.repeat(2 * MiB) }));
    const tree = await treeOf([...pages, { path: 'z/run.sh', content: ':\n'.repeat(500) }]);
    expect(tree.files.reduce((total, file) => total + readBytes(file).length, 0)).toBeLessThan(50 * MiB);
    expect(readBytes(tree.file('z/run.sh')!)).toHaveLength(1000);
  });

  /** An x86-64 program that needs glibc 2.34, with its version tables and its dynamic segment at these offsets. */
  function program(tables: number, dynamic: number) {
    const bytes = Buffer.alloc(Math.max(tables, dynamic) + 4096);
    const put = (at: number, ...words: number[]) =>
      words.forEach((word, index) => bytes.writeBigUInt64LE(BigInt(word), at + 8 * index));
    bytes.write('\x7fELF\x02\x01', 'latin1');
    put(16, 2 + (62 << 16), 0, 64, 0, 0, 2);
    put(64, 1, 0, 0, 0, bytes.length);
    put(120, 2, dynamic, dynamic, 0, 32);
    put(dynamic, 5, tables, 0x6ffffffe, tables + 64);
    bytes.write('\0GLIBC_2.34', tables);
    put(tables + 64, 0, 16, 0, 1);
    return bytes;
  }

  it.each([
    ['a small program', 1024, 2048],
    ['a large one', 1024, 12 * MiB],
    ['one with its tables in the middle', 10 * MiB, 14 * MiB],
    ['one with its tables moved to the end', 14 * MiB, 10 * MiB],
  ])('keeps what readElf needs of %s', async (_, tables, dynamic) => {
    const file = (await treeOf([{ path: 'bin/tool', content: program(tables, dynamic) }])).file('bin/tool')!;
    const elf = readElf((offset, length) => readBytes(file, offset, length));
    expect(elf).toMatchObject({ processor: 'x86-64', glibc: '2.34' });
    expect(readBytes(file).length).toBeLessThan(1024);
  });
});

describe('a file that cannot be read', () => {
  const sound = () => zipOf(Object.entries(membersOf()));
  const withData = (data: string | Buffer) => zipOf(Object.entries({ ...membersOf(), 'data.tar.gz': data }));
  const tar = tarOf([
    { path: 'a', content: noise(2000) },
    { path: 'b', content: 'b' },
  ]);
  const flipped = (bytes: Buffer, at: number) => Buffer.from(bytes).fill(bytes.at(at)! ^ 1, at, at + 1);
  const android = () => zipOf([['AndroidManifest.xml', noise(500)]]);
  const alpine = gzipSync(tarOf([{ path: '.SIGN.RSA.builder.rsa.pub', content: noise(5000) }]));

  it.each<[string, () => Promise<Buffer> | Buffer | string, RegExp, string]>([
    ['empty', () => '', /is empty/, 'other'],
    ['text', () => 'Hello, world', /not an ASUSTOR package/, 'other'],
    ['an LFS pointer', () => 'version https://git-lfs.github.com/spec/v1\n', /Git LFS/, 'other'],
    ['an error page', () => '<!DOCTYPE html>', /web page/, 'other'],
    ['Android', android, /Android/, 'android'],
    ['Android, cut', async () => (await android()).subarray(0, 200), /Android/, 'android'],
    ['Alpine', () => alpine, /Alpine/, 'alpine'],
    ['Alpine, PAX', () => gzipSync(tarOf([{ path: '.PKGINFO', pax: { uid: 0 } }])), /Alpine/, 'alpine'],
    ['Alpine 3', () => 'ADBd....', /Alpine/, 'alpine'],
    ['a tar.gz', () => gzipSync(tar), /gzip archive/, 'gzip'],
    ['a zipped .apk', () => zipOf([['a_1_any.apk', '']]), /Unzip it.*a_1_any/, 'zip'],
    [
      'a zipped source',
      () => zipOf(['apkg-version', 'CONTROL/config.json'].map((name) => [name, ''])),
      /asustor-apk pack/,
      'zip',
    ],
    ['cut', async () => (await sound()).subarray(0, 700), /cut short/, 'asustor'],
    ['incomplete', () => zipOf(Object.entries(membersOf()).slice(0, 2)), /no data\.tar\.gz/, 'asustor'],
    ['changed', async () => flipped(await sound(), 42), /apkg-version does not match its checksum/, 'asustor'],
    ['with a changed header', async () => flipped(await sound(), 14), /headers .* disagree/, 'asustor'],
    ['a plain tar inside', () => withData(tar), /data\.tar\.gz is not compressed with gzip/, 'asustor'],
    ['no tar inside', () => withData(gzipSync('Hello')), /does not hold a tar/, 'asustor'],
    ['an empty member', () => withData(''), /data\.tar\.gz is cut short/, 'asustor'],
    ['a cut gzip', () => withData(gzipSync(tar).subarray(0, -4)), /data\.tar\.gz is cut short/, 'asustor'],
    ['a cut tar', () => withData(gzipSync(tar.subarray(0, 1000))), /cut short at "a"/, 'asustor'],
    ['a bad tar header', () => withData(gzipSync(flipped(tar, 2560))), /header after "a"/, 'asustor'],
    ['a bad gzip', () => withData(flipped(gzipSync(tar), 900)), /data\.tar\.gz is corrupt/, 'asustor'],
  ])('%s is one error that names the cause', async (_, make, says, kind) => {
    const path = saved(await make());
    const [{ findings }] = await checkPaths([path]);
    expect(findings).toMatchObject([{ rule: 'archive/unreadable', severity: 'error' }]);
    expect(`${findings[0].problem} ${findings[0].advice}`).toMatch(says);
    expect(await withSniffed(path, LIMITS, async (file) => file.kind)).toBe(kind);
  });

  it('does not keep other packages from being checked', async () => {
    const results = await checkPaths([saved('junk'), await craftApk()]);
    expect(results.map(({ findings }) => findings.length)).toEqual([1, 0]);
  });

  it('is not one with padding after its gzip stream, or with no end to its tar', async () => {
    for (const data of [Buffer.concat([gzipSync(tar), Buffer.alloc(MiB)]), gzipSync(tar.subarray(0, -1024))]) {
      expect((await read(saved(await withData(data)))).tree.file('b')?.size).toBe(1);
    }
  });

  it('is any cut of a sound one, and any flipped bit fails or changes nothing', async () => {
    const path = await packFolder(writePackage(scratch()));
    const whole = readFileSync(path);
    const outcome = async (bytes: Buffer) => {
      writeFileSync(path, bytes);
      const { archive, tree } = await read(path);
      return archive?.failure ? 'failure' : JSON.stringify(tree.files.map((file) => [file.path, readBytes(file)]));
    };
    const intact = await outcome(whole);
    // The zip's own records are at the two ends, and are few among all the bytes.
    const offset = fc.oneof(fc.nat(whole.length - 1), fc.nat(100), fc.integer({ min: -200, max: -1 }));
    const property = fc.asyncProperty(offset, fc.nat(7), async (at, bit) => {
      expect(await outcome(whole.subarray(0, at))).toBe('failure');
      const changed = Buffer.from(whole);
      changed[(at + whole.length) % whole.length] ^= 1 << bit;
      expect(['failure', intact]).toContain(await outcome(changed).catch((e) => e instanceof LimitError && 'failure'));
    });
    await fc.assert(property, { seed: 5, numRuns: 400 });
  });

  it('never crashes the reader where the damage is beneath sound checksums', async () => {
    const base = tarOf([
      { path: 'a', content: 'a', pax: { path: 'b/ä', size: 1 } },
      { path: 'c', type: 'Link', linkpath: 'b/ä' },
    ]);
    const path = saved('');
    const changes = fc.array(fc.tuple(fc.nat(base.length - 1024), fc.nat(255)), { minLength: 1, maxLength: 30 });
    const property = fc.asyncProperty(changes, async (bytes) => {
      const changed = Buffer.from(base);
      for (const [at, byte] of bytes) changed[at] = byte;
      for (const at of [0, 1024, 2048]) {
        const record = changed.subarray(at, at + 512).fill(' ', 148, 156);
        record.write(`${record.reduce((sum, byte) => sum + byte, 0).toString(8)}\0`, 148);
      }
      writeFileSync(path, await withData(gzipSync(changed)));
      await read(path).catch((error) => expect(error).toBeInstanceOf(LimitError));
    });
    await fc.assert(property, { seed: 5, numRuns: 200 });
  });
});

describe('limits', () => {
  const many = (length: number, item: (index: number) => Item) => Array.from({ length }, (_, index) => item(index));
  const named = (path: string): Item => ({ path: 'x', pax: { path } });
  const hardLinks = many(20, (index) => ({ path: `${index}`, type: 'Link', linkpath: 'a' }));

  it.each<[string, Item[], object, RegExp]>([
    ['entries', many(30, (index) => ({ path: `${index}` })), { entries: 20 }, /20 entries/],
    ['folders that are only implied', [{ path: `${'a/'.repeat(30)}b` }], { entries: 20 }, /20 entries/],
    ['a size that is only claimed', [{ path: 'a', size: 2 ** 40 }], {}, /16 GiB unpacked/],
    ['hard links', [{ path: 'a', content: noise(1e5) }, ...hardLinks], { unpackedBytes: MiB }, /1 MiB unpacked/],
    ['depth', [named(`${'a/'.repeat(100)}b`)], {}, /depth limit of 100/],
    ['a name', [named('a'.repeat(5000))], {}, /4,096 bytes for a name/],
    ['all names', many(8500, (index) => named(`${index}`.padEnd(4000))), {}, /32 MiB for all its names/],
    ['a header', [{ path: 'x', type: 'ExtendedHeader', size: 2 ** 30 }], {}, /1 MiB for one tar header/],
    ['headers without end', many(3000, () => ({ path: 'x', type: 'ExtendedHeader' })), {}, /one tar header/],
  ])('refuse %s', async (_, data, limits, says) => {
    const reading = read(await craftApk({ data }), limits);
    await expect(reading).rejects.toThrow(LimitError);
    await expect(reading).rejects.toThrow(says);
  });

  it('are reported, once, where they keep text from being searched', async () => {
    const texts = many(27, (index) => ({ path: `lib/${index}.txt`, content: Buffer.alloc(2 * MiB, 'text\n') }));
    const [{ findings }] = await checkPaths([await craftApk({ data: texts })]);
    const problem = expect.stringContaining('like 2 more files, is past the limit of 48 MiB');
    expect(findings).toMatchObject([{ rule: 'analysis/unchecked', file: 'lib/24.txt', problem }]);
  });

  it('refuse zeros without end after the last entry', async () => {
    const apk = await craftApk({}, { 'data.tar.gz': gzipSync(Buffer.alloc(20 * MiB)) });
    await expect(read(apk)).rejects.toThrow(/16 MiB after its last entry/);
  });

  it('refuse a config.json that is too large to parse', async () => {
    const apk = await craftApk({ control: [{ path: 'config.json', content: ' '.repeat(3 * MiB) }] });
    await expect(checkPaths([apk])).rejects.toThrow(/2 MiB for a file that is parsed/);
  });
});
