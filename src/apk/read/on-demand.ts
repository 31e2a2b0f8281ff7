// Reads an .apk for work that needs few of its files: it keeps a digest of each, and little content.
import { createHash } from 'node:crypto';
import { CONTROL } from '../../adm/layout';
import { HEAD_BYTES, mayBeReadWhole } from '../../analysis/readable-files';
import { mayHoldSecrets } from '../../analysis/secrets';
import type { FileEntry, FileReader } from '../../package/entry';
import type { Package } from '../../package/package';
import { NO_SETTINGS } from '../../settings/settings';
import { UserError } from '../../support/errors';
import { LimitError, LIMITS } from '../../support/limits';
import { isWithin } from '../../support/paths';
import { byteSize } from '../../support/wording';
import type { TarEntry } from '../archive/tar-reader';
import { UnreadableError } from '../archive/unreadable';
import { SOUND_ARCHIVE } from '../sound-archive';
import { openApk } from './open-apk';
import { builtPackage, contentsOf } from './read-apk';
import { withSniffed } from './sniff';

const MiB = 2 ** 20;
/** The last two are kept unasked, so that most packages take one pass. */
const BUDGETS = { wanted: 64 * MiB, scripts: 8 * MiB, text: 2 * MiB };
const MOST_PASSES = 8;

/** There may be very many, so it holds no closure, and no Buffer that would keep its whole pool alive. */
class DigestedFile implements FileEntry {
  readonly kind = 'file';

  constructor(
    readonly path: string,
    readonly mode: number,
    readonly size: number,
    readonly digest: string,
    /** Its start, or all of it, in Latin-1. */
    private readonly kept: string,
    private readonly missed?: Set<string>,
  ) {}

  open(): FileReader {
    const { path, size, kept, missed } = this;
    const read = (target: Buffer, position: number): number => {
      if (kept.length < Math.min(size, position + target.length)) missed?.add(path);
      return target.write(kept.slice(position), 'latin1');
    };
    return { read, close: () => undefined };
  }
}

class DigestingSampler {
  /** The text files of which more was read than was kept. */
  readonly missed = new Set<string>();
  private readonly left = { ...BUDGETS };

  constructor(private readonly wanted: ReadonlySet<string>) {}

  async sample({ path, mode, size, body }: TarEntry): Promise<FileEntry> {
    const head = await body.read(0, HEAD_BYTES);
    const isText = mayBeReadWhole(path, size, head);
    const isKept = isText && this.affords(path, size, head);
    const hash = createHash('sha256').update(head);
    let kept = head.toString('latin1');
    for await (const piece of body.pieces()) {
      hash.update(piece);
      if (isKept) kept += piece.toString('latin1');
    }
    return new DigestedFile(path, mode, size, hash.digest('base64'), kept, isText ? this.missed : undefined);
  }

  private affords(path: string, size: number, head: Buffer): boolean {
    const isScript = mayHoldSecrets(path) || head.toString('latin1', 0, 2) === '#!';
    const budget = this.wanted.has(path) || isWithin(path, CONTROL) ? 'wanted' : isScript ? 'scripts' : 'text';
    if ((this.left[budget] -= size) >= 0) return true;
    if (budget !== 'wanted') return false;
    throw new LimitError(`The package is past the limit of ${byteSize(BUDGETS.wanted)} for files that are parsed.`);
  }
}

/** Where `work` reads a file that was not kept, its result is dropped, and it runs again on a package that has it. */
export function withApkOnDemand<T>(location: string, work: (pkg: Package) => Promise<T>): Promise<T> {
  return withSniffed(location, LIMITS, async (file) => {
    const apk = await openApk(file, LIMITS);
    const wanted = new Set<string>();
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const sampler = new DigestingSampler(wanted);
      const { tree, ...facts } = await contentsOf(apk.entries(), sampler);
      const result = await work(builtPackage(tree, NO_SETTINGS, { ...SOUND_ARCHIVE, ...facts }));
      if (sampler.missed.size === 0) return result;
      for (const path of sampler.missed) wanted.add(path);
    }
    throw new LimitError(
      `${location} is past the limit of ${MOST_PASSES} files that each lead to the next. Use its source.`,
    );
  }).catch((error: unknown) => {
    throw error instanceof UnreadableError ? new UserError(`${location}: ${error.problem} ${error.advice}`) : error;
  });
}
