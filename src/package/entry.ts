interface EntryBase {
  /** From the package's root, with forward slashes and no leading "./". */
  readonly path: string;
  /** Permission bits, as the source has them. */
  readonly mode: number;
  /** Where the author keeps an entry that the settings place, from the package's root. It may start with "../". */
  readonly source?: string;
}

export interface FileReader {
  /** Fills `target` from `position` on. Returns how many bytes it read, which is fewer where the content ends. */
  read(target: Buffer, position: number): number;
  close(): void;
}

export interface FileEntry extends EntryBase {
  readonly kind: 'file';
  readonly size: number;
  /** The SHA-256 of its content in Base64, where a reader that keeps little of it has taken that. */
  readonly digest?: string;
  open(): FileReader;
}

export interface FolderEntry extends EntryBase {
  readonly kind: 'folder';
}

export interface LinkEntry extends EntryBase {
  readonly kind: 'link';
  readonly target: string;
}

export type Entry = FileEntry | FolderEntry | LinkEntry;

export function withReader<T>(file: FileEntry, work: (reader: FileReader) => T): T {
  const reader = file.open();
  try {
    return work(reader);
  } finally {
    reader.close();
  }
}

/** Returns the part of `target` that the content fills, from `start` on. */
export const readInto = (target: Buffer, reader: FileReader, start = 0): Buffer =>
  target.subarray(0, reader.read(target, start));

export function readBytes(file: FileEntry, start = 0, length = file.size): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, file.size - start)));
  return bytes.length === 0 ? bytes : withReader(file, (reader) => readInto(bytes, reader, start));
}

export function memoryFile(path: string, content: Buffer, mode = 0o644): FileEntry {
  const reader: FileReader = {
    read: (target, position) => (position < content.length ? content.copy(target, 0, position) : 0),
    close: () => undefined,
  };
  return { kind: 'file', path, mode, size: content.length, open: () => reader };
}
