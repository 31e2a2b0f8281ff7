// Tar headers that BusyBox 1.19.3 reads. It ignores PAX records, so a long name goes in a GNU record before its entry.
import { Header, type HeaderData } from 'tar/header';
import { TAR_RECORD, tarPadding } from '../format';
import type { ShippedEntry } from './shipment';

/** The room for a name in a header, less the NUL that old readers need after it. */
const LONGEST_NAME = 99;
const [SIZE_AT, SIZE_DIGITS, CHECKSUM_AT, CHECKSUM_DIGITS] = [124, 11, 148, 6];
const ZERO = 0x30;
const TYPES = { file: 'File', folder: 'Directory', link: 'SymbolicLink' } as const;

const isLong = (name: string): boolean => Buffer.byteLength(name) > LONGEST_NAME;

function encoded(data: HeaderData): Buffer {
  const record = Buffer.alloc(TAR_RECORD);
  new Header(data).encode(record);
  return record;
}

/** What stands in the header for a name that has its own record. A final slash would make a folder of it. */
function shortened(name: string): string {
  return isLong(name) ? `${name.slice(0, LONGEST_NAME - 1).replace(/[^ -~]/g, '_')}~` : name;
}

/** Returns how much the digits add to the checksum of a field of zeros. */
function writeOctal(record: Buffer, start: number, digits: number, value: number): number {
  let sum = 0;
  for (let at = start + digits - 1, rest = value; at >= start; at--, rest = Math.floor(rest / 8)) {
    record[at] = ZERO + (rest % 8);
    sum += rest % 8;
  }
  return sum;
}

type Stamper = (path: string, size: number) => Buffer;

/** Returns a function that copies a header with a name and a size. Encoding each anew takes far longer. */
function stamper(data: HeaderData): Stamper {
  const template = encoded({ ...data, size: 0 });
  // A file's size fills its field. Any other ends with a space, as the library writes it.
  const digits = data.type === 'File' ? SIZE_DIGITS : SIZE_DIGITS - 1;
  template.fill(ZERO, SIZE_AT, SIZE_AT + digits).fill(' ', CHECKSUM_AT, CHECKSUM_AT + 8);
  const blankSum = template.reduce((sum, byte) => sum + byte, 0);
  template[CHECKSUM_AT + CHECKSUM_DIGITS + (data.type === 'File' ? 0 : 1)] = 0;
  return (path, size) => {
    const record = Buffer.allocUnsafe(TAR_RECORD);
    record.set(template);
    let sum = blankSum + writeOctal(record, SIZE_AT, digits, size);
    for (let at = record.write(path) - 1; at >= 0; at--) sum += record[at] ?? 0;
    writeOctal(record, CHECKSUM_AT, CHECKSUM_DIGITS, sum);
    return record;
  };
}

/** Returns a function that gives the records of a name that is too long for its header. */
function longNamer(type: 'NextFileHasLongPath' | 'NextFileHasLongLinkpath'): (name: string) => Buffer[] {
  const stamp = stamper({ type, mode: 0o644, uid: 0, gid: 0, mtime: new Date(0) });
  return (name) => {
    if (!isLong(name)) return [];
    const body = Buffer.from(`${name}\0`);
    return [stamp('././@LongLink', body.length), body, Buffer.alloc(tarPadding(body.length))];
  };
}

/** Returns a function that gives all the records before an entry's content. */
export function headerWriter(mtime: Date): (entry: ShippedEntry) => Buffer {
  const stampers = new Map<string, Stamper>();
  const [longPath, longTarget] = [longNamer('NextFileHasLongPath'), longNamer('NextFileHasLongLinkpath')];
  const dataOf = ({ content, mode, owner, group }: ShippedEntry): HeaderData => {
    const accounts = { uid: owner.id, uname: owner.name, gid: group.id, gname: group.name };
    return { type: TYPES[content.kind], mode, mtime, ...accounts };
  };
  return (entry) => {
    const { name, content, mode, owner, group } = entry;
    const path = content.kind === 'folder' && name !== '' ? `./${name}/` : `./${name}`;
    const target = content.kind === 'link' ? content.target : '';
    const size = content.kind === 'file' ? content.size : 0;
    let record: Buffer;
    if (content.kind !== 'link' && size < 8 ** SIZE_DIGITS) {
      const key = `${content.kind} ${mode} ${owner.id} ${group.id}`;
      const stamp = stampers.get(key) ?? stamper(dataOf(entry));
      stampers.set(key, stamp);
      record = stamp(shortened(path), size);
    } else record = encoded({ ...dataOf(entry), path: shortened(path), linkpath: shortened(target), size });
    return isLong(path) || isLong(target) ? Buffer.concat([...longTarget(target), ...longPath(path), record]) : record;
  };
}
