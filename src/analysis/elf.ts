// Reads what a program needs from its ELF headers, and nothing else of it.
import { isElf } from '../support/signatures';
import { compareVersions } from '../support/versions';

/** Returns fewer bytes than asked for where the file ends, or where they are not at hand. */
export type ReadAt = (offset: number, length: number) => Buffer;

export interface Elf {
  /** As config.json spells it, for the processors that a NAS may have. */
  readonly processor: string;
  /** The loader that the program asks for; libraries and static programs have none. */
  readonly interpreter?: string;
  /** The newest glibc whose symbols it needs. */
  readonly glibc?: string;
}

export interface Segment {
  readonly type: number;
  readonly offset: number;
  readonly address: number;
  readonly size: number;
}

const PROCESSORS: Readonly<Record<number, string>> = {
  3: 'i386',
  8: 'MIPS',
  20: 'PowerPC',
  21: 'PowerPC64',
  22: 'S/390',
  40: 'arm',
  62: 'x86-64',
  183: 'arm64',
  243: 'RISC-V',
  258: 'LoongArch',
};
const [PT_LOAD, PT_INTERP] = [1, 3];
export const PT_DYNAMIC = 2;
const [DT_STRTAB, DT_VERNEED] = [5, 0x6ffffffe];
const [ET_EXEC, ET_DYN] = [2, 3];
const VER_FLG_WEAK = 2;
const MOST_RECORDS = 256;

function word(bytes: Buffer, at: number, width: number): number {
  if (at + width > bytes.length) return 0;
  return width === 8 ? Number(bytes.readBigUInt64LE(at)) : bytes.readUIntLE(at, width);
}

const addressWidth = (header: Buffer): number => (header[4] === 2 ? 8 : 4);

/** The program headers of a little-endian file, which is what every NAS runs. */
export function segmentsOf(read: ReadAt): Segment[] {
  const header = read(0, 64);
  if (header[5] !== 1) return [];
  const width = addressWidth(header);
  const stride = width === 8 ? 56 : 32;
  const total = Math.min(word(header, 32 + 3 * width, 2), MOST_RECORDS);
  const table = read(word(header, 24 + width, width), total * stride);
  return Array.from({ length: Math.floor(table.length / stride) }, (_, index) => ({
    type: word(table, index * stride, 4),
    offset: word(table, index * stride + width, width),
    address: word(table, index * stride + 2 * width, width),
    size: word(table, index * stride + 4 * width, width),
  }));
}

function stringAt(read: ReadAt, offset: number): string {
  return read(offset, 128).toString('latin1').split('\0')[0] ?? '';
}

function neededVersions(read: ReadAt, segments: readonly Segment[], width: number): string[] {
  const dynamic = segments.find(({ type }) => type === PT_DYNAMIC);
  const tags = dynamic ? read(dynamic.offset, Math.min(dynamic.size, MOST_RECORDS * 2 * width)) : Buffer.alloc(0);
  const offsetOf = (tag: number): number | undefined => {
    for (let at = 0; at < tags.length; at += 2 * width) {
      if (word(tags, at, width) !== tag) continue;
      const address = word(tags, at + width, width);
      const home = segments.find((s) => s.type === PT_LOAD && address >= s.address && address < s.address + s.size);
      return home && home.offset + address - home.address;
    }
    return undefined;
  };
  const [strings, needs] = [offsetOf(DT_STRTAB), offsetOf(DT_VERNEED)];
  if (strings === undefined || needs === undefined) return [];

  let budget = MOST_RECORDS * 2;
  function* chain(first: number): Generator<[number, Buffer]> {
    for (let at = first; budget-- > 0;) {
      const record = read(at, 16);
      if (record.length < 16) return;
      yield [at, record];
      if (word(record, 12, 4) === 0) return;
      at += word(record, 12, 4);
    }
  }
  return [...chain(needs)]
    .flatMap(([at, library]) => [...chain(at + word(library, 8, 4))])
    .filter(([, version]) => (word(version, 4, 2) & VER_FLG_WEAK) === 0)
    .map(([, version]) => stringAt(read, strings + word(version, 8, 4)));
}

/** Undefined for anything but a program or a shared library for a known processor. */
export function readElf(read: ReadAt): Elf | undefined {
  const header = read(0, 64);
  if (!isElf(header)) return undefined;
  const half = (at: number): number => (header[5] === 2 ? header.readUInt16BE(at) : header.readUInt16LE(at));
  const processor = PROCESSORS[half(18)];
  if (!processor || ![ET_EXEC, ET_DYN].includes(half(16))) return undefined;
  const segments = segmentsOf(read);
  const loader = segments.find(({ type }) => type === PT_INTERP);
  const glibc = neededVersions(read, segments, addressWidth(header))
    .flatMap((name) => /^GLIBC_(\d+(?:\.\d+)+)$/.exec(name)?.[1] ?? [])
    .sort(compareVersions)
    .at(-1);
  return { processor, interpreter: loader && stringAt(read, loader.offset), glibc };
}
