// Writes a zip of stored members with no data descriptors, which some BusyBox builds of unzip refuse.
import { writeSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { ZipFile } from 'yazl';
import { LimitError } from '../../support/limits';
import { byteSize } from '../../support/wording';
import { LARGEST_ZIP } from '../format';

export interface ZipMember {
  /** In ASCII. */
  readonly name: string;
  readonly content: Iterable<Buffer> | AsyncIterable<Buffer>;
}

interface Records {
  readonly local: Buffer;
  readonly central: Buffer;
}

const [LOCAL_BYTES, CENTRAL_BYTES, END_BYTES] = [30, 46, 22];
/** Both kinds of record have one run of fields from the flags to the sizes. These say where it starts. */
const [LOCAL_FIELDS, CENTRAL_FIELDS] = [6, 8];
const [CENTRAL_MEMBER_OFFSET, END_DIRECTORY_OFFSET] = [42, 16];
const EARLIEST_DOS_TIME = Date.UTC(1980, 0, 1);

/**
 * yazl adds a descriptor to any member that it streams. So it lays out the records of empty members,
 * and what depends on the content is filled in once that has been written.
 */
async function blankRecords(names: readonly string[]): Promise<{ members: Records[]; end: Buffer }> {
  const zip = new ZipFile();
  const options = { compress: false, forceDosTimestamp: true, mode: 0o100644 };
  for (const name of names) zip.addBuffer(Buffer.alloc(0), name, options);
  zip.end();
  const blank = await buffer(zip.outputStream);
  let at = 0;
  const take = (length: number): Buffer => blank.subarray(at, (at += length));
  const locals = names.map((name) => take(LOCAL_BYTES + name.length));
  const members = locals.map((local) => ({ local, central: take(local.length - LOCAL_BYTES + CENTRAL_BYTES) }));
  return { members, end: take(END_BYTES) };
}

/** In UTC, where yazl would follow the local time zone. */
function dosTime(time: Date): number {
  const date = new Date(Math.max(time.getTime(), EARLIEST_DOS_TIME));
  const day = ((date.getUTCFullYear() - 1980) << 9) | ((date.getUTCMonth() + 1) << 5) | date.getUTCDate();
  return day * 2 ** 16 + ((date.getUTCHours() << 11) | (date.getUTCMinutes() << 5) | (date.getUTCSeconds() >> 1));
}

/** Flags 0 and method 0, then the time, the CRC and both sizes. */
function storedFields(time: Date, crc: number, size: number): Buffer {
  const fields = Buffer.alloc(20);
  [dosTime(time), crc, size, size].forEach((value, index) => fields.writeUInt32LE(value, 4 + 4 * index));
  return fields;
}

/** Streams the members into an open file, and returns its size. */
export async function writeZip(
  descriptor: number,
  members: readonly ZipMember[],
  { time, largest = LARGEST_ZIP }: { time: Date; largest?: number },
): Promise<number> {
  const put = (bytes: Buffer, position: number): number => {
    if (position + bytes.length > largest) {
      throw new LimitError(
        `The .apk is past the limit of ${byteSize(largest)}: it would need Zip64, which ADM is not known to read. Fetch the largest files at install time instead.`,
      );
    }
    for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done, undefined, position + done);
    return position + bytes.length;
  };
  const records = await blankRecords(members.map(({ name }) => name));
  let position = 0;
  for (const [index, { local, central }] of records.members.entries()) {
    const start = position;
    let crc = 0;
    position += local.length;
    for await (const piece of members[index]?.content ?? []) {
      position = put(piece, position);
      crc = crc32(piece, crc);
    }
    const fields = storedFields(time, crc, position - start - local.length);
    fields.copy(local, LOCAL_FIELDS);
    fields.copy(central, CENTRAL_FIELDS);
    central.writeUInt32LE(start, CENTRAL_MEMBER_OFFSET);
    put(local, start);
  }
  records.end.writeUInt32LE(position, END_DIRECTORY_OFFSET);
  return put(Buffer.concat([...records.members.map(({ central }) => central), records.end]), position);
}
