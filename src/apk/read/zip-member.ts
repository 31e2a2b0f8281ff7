// A member of an .apk's zip, as BusyBox's unzip sees it.
import type { Entry, LocalFileHeader } from 'yauzl';
import type { MemberFacts } from '../../package/archive-facts';
import { LimitError, type Limits } from '../../support/limits';
import { byteSize } from '../../support/wording';
import { UnreadableError } from '../archive/unreadable';
import { STORED, type ZipEntry } from '../archive/zip-reader';

const DESCRIPTOR_FLAG = 1 << 3;
const ZIP64_VERSION = 45;

const hasDescriptor = (header: Entry | LocalFileHeader): boolean =>
  (header.generalPurposeBitFlag & DESCRIPTOR_FLAG) !== 0;

export function memberFacts({ name, record }: ZipEntry): MemberFacts {
  return {
    name,
    isStored: record.compressionMethod === STORED,
    hasDescriptor: hasDescriptor(record),
    usesZip64: record.versionNeededToExtract === ZIP64_VERSION || record.extraFields.some(({ id }) => id === 1),
  };
}

/** BusyBox goes by the header before each member, and other readers by the list at the end. */
function agree(local: LocalFileHeader, record: Entry): boolean {
  return (
    local.fileName.equals(record.fileNameRaw) &&
    local.compressionMethod === record.compressionMethod &&
    (hasDescriptor(local) ||
      (local.crc32 === record.crc32 && [record.compressedSize, 0xffffffff].includes(local.compressedSize)))
  );
}

export async function* memberContent(member: ZipEntry, limits: Limits): AsyncGenerator<Buffer> {
  const { name, record } = member;
  if (!record.canDecodeFileData()) {
    const cause = record.isEncrypted() ? 'encrypted' : 'compressed by a method that BusyBox unzip does not know';
    throw new UnreadableError(`${name} is ${cause}.`, 'Store it as it is, with "zip -0".');
  }
  if (!agree(await member.localHeader(), record)) {
    throw new UnreadableError(`The file is corrupt: the zip's two headers for ${name} disagree.`);
  }
  if (record.uncompressedSize > limits.unpackedBytes) {
    throw new LimitError(`${name} is past the limit of ${byteSize(limits.unpackedBytes)} unpacked.`);
  }
  yield* member.content();
}
