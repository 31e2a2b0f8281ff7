// Reads what a program needs from its ELF headers, and nothing else of it.
import { CXX_LIBRARY } from '../adm/libraries';
import { isElf } from '../support/signatures';
import { compareVersions } from '../support/versions';

/** Returns fewer bytes than asked for where the file ends, or where they are not at hand. */
export type ReadAt = (offset: number, length: number) => Buffer;

export interface Elf {
  /** As config.json spells it, for the processors that a NAS may have. */
  readonly processor: string;
  /** The loader that the program asks for; libraries and static programs have none. */
  readonly interpreter?: string;
  /** The name by which programs ask for this library. */
  readonly soname?: string;
  readonly needed: readonly string[];
  /** Folders to search, joined by colons. The loader ignores `rpath` where there is a `runpath`. */
  readonly rpath?: string;
  readonly runpath?: string;
  /** The newest glibc whose symbols it needs. */
  readonly glibc?: string;
  /** The same for the C++ library. */
  readonly glibcxx?: string;
  /** For the C++ library itself, the newest version that it offers. */
  readonly definesGlibcxx?: string;
  /** False where the file is cut short, or its tables are not at hand. */
  readonly isComplete: boolean;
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
const [DT_NULL, DT_NEEDED, DT_STRTAB, DT_SONAME, DT_RPATH, DT_RUNPATH] = [0, 1, 5, 14, 15, 29];
const [DT_VERDEF, DT_VERNEED] = [0x6ffffffc, 0x6ffffffe];
const [ET_EXEC, ET_DYN] = [2, 3];
const VER_FLG_WEAK = 2;
const [MOST_RECORDS, MOST_TAGS, LONGEST_STRING] = [256, 1024, 8192];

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

/** The dynamic segment, and the tables that it points at. */
class DynamicSection {
  /** False once something that was asked for was not at hand. */
  isComplete = true;
  private readonly tags: (readonly [tag: number, value: number])[] = [];
  private records = 4 * MOST_RECORDS;

  constructor(
    private readonly read: ReadAt,
    private readonly segments: readonly Segment[],
    width: number,
  ) {
    const dynamic = segments.find(({ type }) => type === PT_DYNAMIC);
    if (!dynamic) return;
    const bytes = read(dynamic.offset, Math.min(dynamic.size, MOST_TAGS * 2 * width));
    let at = 0;
    for (; word(bytes, at, width) !== DT_NULL; at += 2 * width) {
      this.tags.push([word(bytes, at, width), word(bytes, at + width, width)]);
    }
    this.isComplete = at < bytes.length || bytes.length === dynamic.size;
  }

  /** The text of each entry with this tag. */
  strings(tag: number): string[] {
    return this.tags.filter(([one]) => one === tag).map(([, index]) => this.string(index));
  }

  /** The symbol versions that it cannot do without. */
  neededVersions(): string[] {
    return [...this.chain(this.offsetOf(DT_VERNEED), 16)]
      .flatMap(([at, library]) => [...this.chain(at + word(library, 8, 4), 16)])
      .filter(([, version]) => (word(version, 4, 2) & VER_FLG_WEAK) === 0)
      .map(([, version]) => this.string(word(version, 8, 4)));
  }

  definedVersions(): string[] {
    return [...this.chain(this.offsetOf(DT_VERDEF), 20)].map(([at, version]) =>
      this.string(word(this.read(at + word(version, 12, 4), 4), 0, 4)),
    );
  }

  private offsetOf(tag: number): number | undefined {
    const address = this.tags.find(([one]) => one === tag)?.[1] ?? -1;
    const home = this.segments.find((s) => s.type === PT_LOAD && address >= s.address && address < s.address + s.size);
    return home && home.offset + address - home.address;
  }

  private string(index: number): string {
    const table = this.offsetOf(DT_STRTAB);
    const text = table === undefined ? undefined : stringAt(this.read, table + index);
    if (text === undefined) this.isComplete = false;
    return text ?? '';
  }

  /** Records of which each ends with the distance to the next. */
  private *chain(first: number | undefined, size: number): Generator<[number, Buffer]> {
    for (let at = first; at !== undefined && this.records-- > 0;) {
      const record = this.read(at, size);
      if (record.length < size) return;
      yield [at, record];
      const distance = word(record, size - 4, 4);
      at = distance === 0 ? undefined : at + distance;
    }
  }
}

/** Undefined where its end is not at hand. Most are short, and a reader of archives keeps all that is asked for. */
function stringAt(read: ReadAt, offset: number): string | undefined {
  for (const length of [32, 256, LONGEST_STRING]) {
    const bytes = read(offset, length);
    if (bytes.includes(0)) return bytes.toString('utf8', 0, bytes.indexOf(0));
  }
  return undefined;
}

/** The highest number among versions such as GLIBC_2.27. */
export function newestVersion(family: 'GLIBC' | 'GLIBCXX', versions: readonly string[]): string | undefined {
  return versions
    .flatMap((name) => (name.startsWith(`${family}_`) ? (/^[A-Z]+_(\d+(?:\.\d+)+)$/.exec(name)?.[1] ?? []) : []))
    .sort(compareVersions)
    .at(-1);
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
  const dynamic = new DynamicSection(read, segments, addressWidth(header));
  const [versions, soname] = [dynamic.neededVersions(), dynamic.strings(DT_SONAME).at(-1)];
  return {
    processor,
    interpreter: loader && stringAt(read, loader.offset),
    soname,
    needed: dynamic.strings(DT_NEEDED).filter(Boolean),
    rpath: dynamic.strings(DT_RPATH).at(-1),
    runpath: dynamic.strings(DT_RUNPATH).at(-1),
    glibc: newestVersion('GLIBC', versions),
    glibcxx: newestVersion('GLIBCXX', versions),
    definesGlibcxx: soname === CXX_LIBRARY ? newestVersion('GLIBCXX', dynamic.definedVersions()) : undefined,
    isComplete: dynamic.isComplete,
  };
}
