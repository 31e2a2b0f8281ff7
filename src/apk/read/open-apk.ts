// Opens an .apk, for the reader and for extract.
import { buffer } from 'node:stream/consumers';
import { CONTROL } from '../../adm/layout';
import type { Limits } from '../../support/limits';
import { isWithin } from '../../support/paths';
import { list } from '../../support/wording';
import { EntryPlacer } from '../archive/entry-placer';
import { tarGzEntries, type TarEntry } from '../archive/tar-reader';
import { UnreadableError } from '../archive/unreadable';
import type { Zip, ZipEntry } from '../archive/zip-reader';
import { CONTROL_MEMBER, DATA_MEMBER, MEMBERS, VERSION_MEMBER } from '../format';
import { foreignFile } from './foreign-file';
import type { SniffedFile } from './sniff';
import { memberContent } from './zip-member';

export interface ApkEntry extends TarEntry {
  /** The tar file that holds it. */
  readonly member: string;
  /** A copy of something in CONTROL that came with the payload. App Central reads control.tar.gz. */
  readonly isStray: boolean;
}

export interface OpenApk {
  readonly zip: Zip;
  /** The content of apkg-version. */
  readonly version: string;
  /** Each call reads the tar files anew. Paths are from the package's root, so control.tar.gz's start with CONTROL. */
  entries(members?: readonly string[]): AsyncIterable<ApkEntry>;
}

const LONGEST_VERSION = 1024;

function memberOf(zip: Zip, name: string): ZipEntry {
  const member = zip.entries.findLast((entry) => entry.name === name);
  if (member) return member;
  const missing = MEMBERS.filter((wanted) => !zip.entries.some((entry) => entry.name === wanted));
  throw new UnreadableError(
    `The zip has no ${list(missing, 'and')}, so App Central cannot install it.`,
    `Pack it again: an .apk holds ${list(MEMBERS, 'and')}, at the top of the zip.`,
  );
}

async function versionIn(member: ZipEntry, limits: Limits): Promise<string> {
  if (member.record.uncompressedSize <= LONGEST_VERSION)
    return (await buffer(memberContent(member, limits))).toString();
  throw new UnreadableError(`${VERSION_MEMBER} is far too long to be a version.`, 'It must hold the one line "2.0".');
}

export async function openApk(file: SniffedFile, limits: Limits): Promise<OpenApk> {
  const foreign = foreignFile(file);
  if (foreign) throw foreign;
  const zip = file.zip();
  async function* entries(members: readonly string[] = [CONTROL_MEMBER, DATA_MEMBER]): AsyncGenerator<ApkEntry> {
    const placer = new EntryPlacer(limits);
    for (const member of members) {
      const under = member === CONTROL_MEMBER ? CONTROL : '';
      const content = memberContent(memberOf(zip, member), limits);
      for await (const entry of tarGzEntries(content, { label: member, placer, under })) {
        yield Object.assign(entry, { member, isStray: member === DATA_MEMBER && isWithin(entry.path, CONTROL) });
      }
    }
  }
  for (const name of MEMBERS) memberOf(zip, name);
  return { zip, version: await versionIn(memberOf(zip, VERSION_MEMBER), limits), entries };
}
