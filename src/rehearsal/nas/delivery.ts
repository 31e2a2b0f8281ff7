// The two tar files of a package, put where the sandbox can unpack them.
import { writeFile } from 'node:fs/promises';
import { CONTROL_MEMBER, DATA_MEMBER } from '../../apk/format';
import { openApk } from '../../apk/read/open-apk';
import { withSniffed } from '../../apk/read/sniff';
import { shipmentOf, type ShippedEntry } from '../../apk/write/shipment';
import { tarStream } from '../../apk/write/tar-writer';
import type { Package } from '../../package/package';
import { LIMITS } from '../../support/limits';
import { KIT } from '../sandbox/kit';
import type { Sandbox } from '../sandbox/sandbox';

export interface Subject {
  readonly pkg: Package;
  /** Its folder, or its .apk file. */
  readonly path: string;
}

export interface DeliveredPackage {
  readonly pkg: Package;
  /** The arguments with which tar unpacks each part. */
  readonly control: readonly string[];
  readonly payload: readonly string[];
}

/** Long past, so that a file that a hook changes is told from one as it was shipped. */
const PACKED_AT = new Date('2020-01-01T00:00:00Z');
const [BLOCK_BYTES, PAGE_BYTES] = [2 ** 20, 4096];

/** What the package's files take up on the sandbox's disk. */
export const sizeOf = ({ tree }: Package): number => tree.files.reduce((sum, { size }) => sum + size + PAGE_BYTES, 0);

function* blocksOf(entries: readonly ShippedEntry[]): Generator<Buffer> {
  const stream = tarStream(entries, PACKED_AT);
  const block = Buffer.allocUnsafe(BLOCK_BYTES);
  try {
    for (let size = block.length; size === block.length;) {
      size = stream.fill(block);
      yield block.subarray(0, size);
    }
  } finally {
    stream.close();
  }
}

export async function deliver(sandbox: Sandbox, { pkg, path }: Subject, name: string): Promise<DeliveredPackage> {
  const put = async (member: string, content: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<string[]> => {
    const tar = `${KIT}/${name}-${member}`;
    await writeFile(sandbox.kitPath(tar), content);
    sandbox.setKitMode(tar, 0o644);
    return [pkg.origin === 'apk' ? '-xzf' : '-xf', tar];
  };
  if (pkg.origin !== 'apk') {
    const { control, payload } = shipmentOf(pkg);
    return { pkg, control: await put('control', blocksOf(control)), payload: await put('data', blocksOf(payload)) };
  }
  return withSniffed(path, LIMITS, async (file) => {
    const { zip } = await openApk(file, LIMITS);
    const copy = (member: string): Promise<string[]> =>
      put(member, zip.entries.findLast((entry) => entry.name === member)?.content() ?? []);
    return { pkg, control: await copy(CONTROL_MEMBER), payload: await copy(DATA_MEMBER) };
  });
}
