// Tar headers that BusyBox 1.19.3 reads. It ignores PAX records, so a long name goes in a GNU record before its entry.
import { Header, type HeaderData } from 'tar/header';
import { TAR_RECORD, tarPadding } from '../format';
import type { ShippedEntry } from './shipment';

/** The room for a name in a header, less the NUL that old readers need after it. */
const LONGEST_NAME = 99;
const [SIZE_AT, SIZE_DIGITS, CHECKSUM_AT, CHECKSUM_DIGITS] = [124, 11, 148, 6];
const TYPES = { file: 'File', folder: 'Directory', link: 'SymbolicLink' } as const;

const isLong = (name: string): boolean => Buffer.byteLength(name) > LONGEST_NAME;

function encoded(data: HeaderData): Buffer {
  const record = Buffer.alloc(TAR_RECORD);
  new Header(data).encode(record);
  return record;
}

function longName(type: 'NextFileHasLongPath' | 'NextFileHasLongLinkpath', name: string): Buffer[] {
  if (!isLong(name)) return [];
  const body = Buffer.from(`${name}\0`);
  const data = { type, path: '././@LongLink', size: body.length, mode: 0o644, uid: 0, gid: 0, mtime: new Date(0) };
  return [encoded(data), body, Buffer.alloc(tarPadding(body.length))];
}

/** What stands in the header for a name that has its own record. A final slash would make a folder of it. */
function shortened(name: string): string {
  return isLong(name) ? `${name.slice(0, LONGEST_NAME - 1).replace(/[^ -~]/g, '_')}~` : name;
}

/** A copy of a file's header with another name and size. Encoding each anew is a tenth of the time for small files. */
function restamped(template: Buffer, path: string, size: number): Buffer {
  const record = Buffer.from(template);
  record.write(path);
  record.write(size.toString(8).padStart(SIZE_DIGITS, '0'), SIZE_AT, 'latin1');
  record.fill(' ', CHECKSUM_AT, CHECKSUM_AT + 8);
  let sum = 0;
  for (let at = 0; at < TAR_RECORD; at++) sum += record[at] ?? 0;
  record.write(`${sum.toString(8).padStart(CHECKSUM_DIGITS, '0')}\0`, CHECKSUM_AT, 'latin1');
  return record;
}

/** Returns a function that gives all the records before an entry's content. */
export function headerWriter(mtime: Date): (entry: ShippedEntry) => Buffer {
  const templates = new Map<string, Buffer>();
  return ({ name, content, mode, owner, group }) => {
    const path = content.kind === 'folder' && name !== '' ? `./${name}/` : `./${name}`;
    const target = content.kind === 'link' ? content.target : '';
    const size = content.kind === 'file' ? content.size : 0;
    const encode = (own: HeaderData): Buffer => {
      const accounts = { uid: owner.id, uname: owner.name, gid: group.id, gname: group.name };
      return encoded({ type: TYPES[content.kind], mode, mtime, ...accounts, ...own });
    };
    let record: Buffer;
    if (content.kind === 'file' && size < 8 ** SIZE_DIGITS) {
      const key = `${mode} ${owner.id} ${group.id}`;
      const template = templates.get(key) ?? encode({ size: 0 });
      templates.set(key, template);
      record = restamped(template, shortened(path), size);
    } else record = encode({ path: shortened(path), linkpath: shortened(target), size });
    const before = [...longName('NextFileHasLongLinkpath', target), ...longName('NextFileHasLongPath', path)];
    return before.length === 0 ? record : Buffer.concat([...before, record]);
  };
}
