// Streams the entries of a .tar.gz, within limits.
import { Header, type HeaderData } from 'tar/header';
import { Pax } from 'tar/pax';
import { LimitError } from '../../support/limits';
import { byteSize, quote } from '../../support/wording';
import { TAR_RECORD, tarPadding } from '../format';
import { ByteReader } from './byte-reader';
import type { ArchivedKind, EntryPlacer, Placement } from './entry-placer';
import { gunzipped, type Chunks } from './gunzip';
import { UnreadableError } from './unreadable';

/** A file's content, which can be read once, from start to end, and only until the next entry is asked for. */
export interface Body {
  /** The bytes from `start` to `end`, less any that have been passed already. */
  read(start: number, end: number): Promise<Buffer>;
  pieces(): AsyncIterable<Buffer>;
}

export interface TarEntry extends Placement {
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  /** The names that go with `uid` and `gid`; they may be empty. */
  readonly owner: string;
  readonly group: string;
  readonly time?: Date;
  /** Whether a reader that ignores PAX records gets another name or target. */
  readonly needsPax: boolean;
  readonly body: Body;
}

export interface TarOptions {
  /** What messages call the file. */
  readonly label: string;
  readonly placer: EntryPlacer;
  /** The folder that every path is put under. */
  readonly under?: string;
}

/** What the records before a header say of its entry. */
interface Extensions {
  pax?: HeaderData;
  longName?: string;
  longTarget?: string;
  bytes: number;
}

const MOST_EXTENSION_BYTES = 2 ** 20;
const MOST_TRAILING_BYTES = 16 * 2 ** 20;
const [NAME_BYTES, SLASH] = [100, 0x2f];

const KINDS: Readonly<Record<string, ArchivedKind>> = {
  '0': 'file',
  '7': 'file',
  '1': 'hard link',
  '2': 'link',
  '3': 'special',
  '4': 'special',
  '5': 'folder',
  '6': 'special',
};
const EXTENSION_TYPES = new Set(['x', 'X', 'g', 'L', 'K', 'V']);

/** Undefined for a record that is no header. */
function decoded(record: Buffer): Header | undefined {
  try {
    // Header takes a file for a folder where a long name happens to be cut after a slash, unless it is given another.
    const isCutName = record[NAME_BYTES - 1] === SLASH || record[NAME_BYTES - 2] === SLASH;
    const header = new Header(record, 0, isCutName ? { path: '' } : undefined);
    if (isCutName) header.path = new Header(record).path;
    return header.nullBlock || (header.cksumValid && header.size !== undefined) ? header : undefined;
  } catch {
    return undefined;
  }
}

const untilNul = (text: string): string => (text.includes('\0') ? text.slice(0, text.indexOf('\0')) : text);

class TarParser {
  private readonly label: string;
  private previous?: string;

  constructor(
    private readonly bytes: ByteReader,
    private readonly options: TarOptions,
  ) {
    this.label = options.label;
  }

  async *entries(): AsyncGenerator<TarEntry> {
    let extensions: Extensions = { bytes: 0 };
    for (let header = await this.header(); header; header = await this.header()) {
      if (EXTENSION_TYPES.has(header.typeKey)) {
        await this.extend(extensions, header);
        continue;
      }
      const entry = this.entry(header, extensions);
      const end = this.bytes.position + entry.size + tarPadding(entry.size);
      this.previous = entry.name;
      yield entry;
      if (!(await this.bytes.skipTo(end))) throw this.cut();
      extensions = { bytes: 0 };
    }
    if (extensions.longName !== undefined) throw this.cut();
    // gzip's checksum comes last.
    if (await this.bytes.skipTo(this.bytes.position + MOST_TRAILING_BYTES)) {
      throw new LimitError(`${this.label} is past the limit of ${byteSize(MOST_TRAILING_BYTES)} after its last entry.`);
    }
  }

  private cut(): UnreadableError {
    const where = this.previous === undefined ? 'its first entry' : quote(this.previous);
    return new UnreadableError(`${this.label} is cut short at ${where}.`);
  }

  /** As in BusyBox, it takes two empty records to end the stream. */
  private async header(followsEmpty = false): Promise<Header | undefined> {
    const record = await this.bytes.read(TAR_RECORD);
    if (record.length < TAR_RECORD && record.every((byte) => byte === 0)) return undefined;
    const header = decoded(record);
    if (header?.nullBlock) return followsEmpty ? undefined : this.header(true);
    if (header) return header;
    if (this.previous === undefined) {
      throw new UnreadableError(`${this.label} does not hold a tar archive.`, 'Make it with "tar czf".');
    }
    if (record.length < TAR_RECORD) throw this.cut();
    throw new UnreadableError(`${this.label} is corrupt: the tar header after ${quote(this.previous)} is damaged.`);
  }

  private async extend(extensions: Extensions, { typeKey, size = 0 }: Header): Promise<void> {
    const length = size + tarPadding(size);
    if ((extensions.bytes += TAR_RECORD + length) > MOST_EXTENSION_BYTES) {
      throw new LimitError(`${this.label} is past the limit of ${byteSize(MOST_EXTENSION_BYTES)} for one tar header.`);
    }
    const body = await this.bytes.read(length);
    if (body.length < length) throw this.cut();
    const text = body.toString('utf8', 0, size);
    if (typeKey === 'L') extensions.longName = text;
    else if (typeKey === 'K') extensions.longTarget = text;
    else if (typeKey === 'x' || typeKey === 'X') extensions.pax = Pax.parse(text);
  }

  private entry(header: Header, { pax = {}, longName, longTarget, bytes }: Extensions): TarEntry {
    const plainName = untilNul(longName ?? header.path ?? '');
    const plainTarget = untilNul(longTarget ?? header.linkpath ?? '');
    const [name, target] = [untilNul(pax.path ?? plainName), untilNul(pax.linkpath ?? plainTarget)];
    const kind = KINDS[header.typeKey] === 'file' && name.endsWith('/') ? 'folder' : KINDS[header.typeKey];
    if (!kind) {
      throw new UnreadableError(
        `${this.label} holds ${quote(name)} as a kind of entry that BusyBox tar cannot unpack, such as a sparse file.`,
        'Make it with plain "tar czf".',
      );
    }
    const size = kind === 'file' ? (pax.size ?? header.size ?? 0) : 0;
    const isLink = kind === 'link' || kind === 'hard link';
    const { placer, under } = this.options;
    const placement = placer.place({ name, kind, size, target: isLink ? target : '' }, under, bytes);
    // Adding to a spread copy takes V8 several times as long.
    return Object.assign(placement, {
      mode: (header.mode ?? 0) & 0o7777,
      uid: pax.uid ?? header.uid ?? 0,
      gid: pax.gid ?? header.gid ?? 0,
      owner: header.uname ?? '',
      group: header.gname ?? '',
      time: header.mtime,
      needsPax: name.replace(/\/$/, '') !== plainName.replace(/\/$/, '') || (isLink && target !== plainTarget),
      body: this.body(size),
    });
  }

  private body(size: number): Body {
    const { bytes } = this;
    const first = bytes.position;
    const cut = (): UnreadableError => this.cut();
    return {
      async read(start, end): Promise<Buffer> {
        await bytes.skipTo(first + Math.min(start, size));
        const length = Math.max(0, first + Math.min(end, size) - bytes.position);
        const content = await bytes.read(length);
        if (content.length < length) throw cut();
        return content;
      },
      async *pieces(): AsyncGenerator<Buffer> {
        while (bytes.position < first + size) {
          const piece = await bytes.some(first + size - bytes.position);
          if (piece.length === 0) throw cut();
          yield piece;
        }
      },
    };
  }
}

/** Throws an UnreadableError for a damaged file and a LimitError past a limit. Mind each entry's `hazard`. */
export async function* tarGzEntries(source: Chunks, options: TarOptions): AsyncGenerator<TarEntry> {
  const bytes = new ByteReader(gunzipped(source, options.label));
  try {
    yield* new TarParser(bytes, options).entries();
  } finally {
    await bytes.close();
  }
}
