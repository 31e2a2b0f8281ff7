// Samples each file that streams past: it holds only the parts that rules read. So memory is bounded.
import { CONTROL } from '../../adm/layout';
import { PT_DYNAMIC, readElf, segmentsOf, type ReadAt } from '../../analysis/elf';
import { HEAD_BYTES, mayBeReadWhole } from '../../analysis/readable-files';
import type { Unchecked } from '../../analysis/unchecked';
import type { FileEntry, FileReader } from '../../package/entry';
import { distinctBy } from '../../support/collections';
import { LimitError } from '../../support/limits';
import { isWithin } from '../../support/paths';
import { isElf } from '../../support/signatures';
import { byteSize, count } from '../../support/wording';
import type { TarEntry } from '../archive/tar-reader';

interface Piece {
  readonly start: number;
  readonly bytes: Buffer;
}

/** By a program's path, the offsets that an earlier pass over the archive learnt of only after passing them. */
export type Wanted = Map<string, number[]>;

const MiB = 2 ** 20;
/** Each kind has its own, so that a large web app cannot crowd out the scripts that the hooks run. */
const BUDGETS = { control: 64 * MiB, scripts: 16 * MiB, text: 48 * MiB, programs: 16 * MiB };
/** What a piece costs beyond its bytes. */
const PIECE_COST = 128;
/** A linker puts the tables that readElf needs here, but for the dynamic segment. */
const PROGRAM_START_BYTES = 8 * MiB;
const AROUND_WANTED_BYTES = MiB;
/** In one pass, for one program. */
const MOST_WANTED = 4;

function readerOf(pieces: readonly Piece[]): ReadAt {
  return (offset, length) => {
    let best: Buffer = Buffer.alloc(0);
    for (const { start, bytes } of pieces) {
      if (start <= offset && start + bytes.length - offset > best.length) best = bytes.subarray(offset - start);
    }
    return best.subarray(0, length);
  };
}

function sampledFile({ path, mode, size }: TarEntry, pieces: readonly Piece[]): FileEntry {
  const open = (): FileReader => ({
    read: (target, position) => readerOf(pieces)(position, target.length).copy(target),
    close: () => undefined,
  });
  return { kind: 'file', path, mode, size, open };
}

/** Reads the ranges in the order of the stream, and joins those that touch. */
async function readRanges(entry: TarEntry, first: Piece, ranges: readonly [number, number][]): Promise<Piece[]> {
  const pieces: Piece[] = [];
  let last = first;
  for (const [start, end] of ranges.toSorted(([a], [b]) => a - b)) {
    const bytes = await entry.body.read(start, end);
    if (start > last.start + last.bytes.length) {
      pieces.push(last);
      last = { start, bytes };
    } else if (bytes.length > 0) last = { start: last.start, bytes: Buffer.concat([last.bytes, bytes]) };
  }
  return [...pieces, last];
}

export class FileSampler {
  /** Whether another pass, with the same `wanted`, would sample more of some program. */
  wantsAnotherPass = false;
  private readonly crowdedOut: string[] = [];
  private readonly left = { ...BUDGETS };

  constructor(private readonly wanted: Wanted = new Map()) {}

  /** A reader of the result returns short where bytes were not sampled. */
  async sample(entry: TarEntry): Promise<FileEntry> {
    const head = await entry.body.read(0, HEAD_BYTES);
    const whole = entry.size > HEAD_BYTES && this.affordsWhole(entry, head);
    const bytes = whole ? Buffer.concat([head, await entry.body.read(0, entry.size)]) : head;
    const tables = !whole && isElf(head) ? await this.programTables(entry, head) : [];
    return sampledFile(entry, [{ start: 0, bytes }, ...tables]);
  }

  /** Set where text came after its budget was spent. It is one fault, however many files it touches. */
  unchecked(): Unchecked | undefined {
    const [file, ...others] = this.crowdedOut;
    if (file === undefined) return undefined;
    const company = others.length > 0 ? `, like ${count(others.length, 'more file')},` : '';
    return {
      at: { file },
      cause: `This file${company} is past the limit of ${byteSize(BUDGETS.text)} for the text of an .apk`,
      advice: "Lint the package's source folder, which has no such limit.",
    };
  }

  private affords(budget: keyof typeof BUDGETS, bytes: number): boolean {
    if (bytes > this.left[budget]) return false;
    this.left[budget] -= bytes;
    return true;
  }

  private affordsWhole({ path, size }: TarEntry, head: Buffer): boolean {
    if (!mayBeReadWhole(path, size, head)) return false;
    if (isWithin(path, CONTROL)) {
      if (this.affords('control', size)) return true;
      throw new LimitError(`${CONTROL} is past the limit of ${byteSize(BUDGETS.control)} for files that are parsed.`);
    }
    const isScript = /\.(sh|env|conf|ya?ml)$/i.test(path) || head.toString('latin1', 0, 2) === '#!';
    if ((isScript && this.affords('scripts', size)) || this.affords('text', size)) return true;
    this.crowdedOut.push(path);
    return false;
  }

  /** Holds the likely parts of a program for a moment, and samples what readElf then asks for. */
  private async programTables(entry: TarEntry, head: Buffer): Promise<Piece[]> {
    const start = { start: 0, bytes: Buffer.concat([head, await entry.body.read(0, PROGRAM_START_BYTES)]) };
    const dynamic = segmentsOf(readerOf([start])).find(({ type }) => type === PT_DYNAMIC);
    const wanted = this.wanted.get(entry.path) ?? [];
    const ranges = [...wanted, ...(dynamic ? [dynamic.offset] : [])].map((offset): [number, number] => [
      Math.max(0, offset - AROUND_WANTED_BYTES),
      offset + AROUND_WANTED_BYTES,
    ]);
    const atHand = readerOf(await readRanges(entry, start, ranges));
    const tables: Piece[] = [];
    const missed: number[] = [];
    readElf((offset, length) => {
      const bytes = atHand(offset, length);
      if (bytes.length < Math.min(length, entry.size - offset)) missed.push(offset);
      if (this.affords('programs', bytes.length + PIECE_COST))
        tables.push({ start: offset, bytes: Buffer.from(bytes) });
      return bytes;
    });
    if (missed.length > 0) {
      const apart = distinctBy(missed, (offset) => Math.floor(offset / AROUND_WANTED_BYTES));
      this.wanted.set(entry.path, [...wanted, ...apart.slice(0, MOST_WANTED)]);
      this.wantsAnotherPass = true;
    }
    return tables;
  }
}
