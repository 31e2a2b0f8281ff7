// What a user can hand to the page, each as the files of a form.
import { count } from '../../support/wording';

export interface SourceFile {
  readonly path: string;
  readonly content: Blob;
}

export interface Source {
  readonly label: string;
  readonly files: readonly SourceFile[];
  /** How a folder came. A browser shows none of its modes, soft links or empty folders, and a dialog loses more. */
  readonly folder?: 'dropped' | 'chosen';
  /** What replaces the values in config.json, by the names of the service's queries. */
  readonly stamps?: Readonly<Record<string, string>>;
}

/** A repository's history is large, and never ships. */
const HISTORY = /^([^/]+\/)?\.git(\/|$)/;

export function sourceOf(all: readonly SourceFile[], way: Source['folder'] = 'chosen'): Source {
  const files = all.filter(({ path }) => !HISTORY.test(path));
  if (files.length === 0) throw new Error('There is no file in that. Choose a package, or a folder that holds one.');
  const [top = '', ...others] = new Set(files.map(({ path }) => path.split('/')[0]));
  const label = others.length === 0 ? top : count(files.length, 'file');
  return { label, files, folder: files.some(({ path }) => path.includes('/')) ? way : undefined };
}

export function chosen(files: Iterable<File>): SourceFile[] {
  return [...files].map((file) => ({ path: file.webkitRelativePath || file.name, content: file }));
}

const isFile = (entry: FileSystemEntry): entry is FileSystemFileEntry => entry.isFile;
const isFolder = (entry: FileSystemEntry): entry is FileSystemDirectoryEntry => entry.isDirectory;

async function* filesIn(entry: FileSystemEntry): AsyncGenerator<SourceFile> {
  const path = entry.fullPath.slice(1);
  if (isFile(entry)) yield { path, content: await new Promise<File>((got, failed) => entry.file(got, failed)) };
  if (!isFolder(entry) || HISTORY.test(path)) return;
  const reader = entry.createReader();
  // A reader gives a folder's entries in batches.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((got, failed) => reader.readEntries(got, failed));
    if (batch.length === 0) return;
    for (const child of batch) yield* filesIn(child);
  }
}

/** Call it while the drop event is being handled, since the browser empties `transfer` afterwards. */
export async function dropped(transfer: DataTransfer): Promise<SourceFile[]> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(isFolder)) return chosen(transfer.files);
  const files: SourceFile[] = [];
  for (const entry of entries) for await (const file of filesIn(entry)) files.push(file);
  return files;
}

/** A browser refuses to read a file that was changed or removed after the page was given it. */
export async function changedFile(files: readonly SourceFile[]): Promise<string | undefined> {
  for (const { path, content } of files) {
    const reader = content.stream().getReader();
    try {
      await reader.read();
      await reader.cancel();
    } catch {
      return path;
    }
  }
  return undefined;
}

export function pasted(text: string): Source {
  if (text.trim() === '') throw new Error('Paste the text of a config.json first.');
  return sourceOf([{ path: 'config.json', content: new Blob([text]) }]);
}
