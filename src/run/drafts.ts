// Writes large builds while they are still being checked, so that the other cores do not wait for the rules.
import { join } from 'node:path';
import { apkName, identityOf } from '../analysis/config/identity';
import { draftApk, writeApk, type BuiltApk, type Draft, type WriteOptions } from '../apk/write/write-apk';
import type { Package } from '../package/package';
import { slashed } from '../support/disk-paths';

interface Started {
  readonly draft: Promise<Draft>;
  readonly controller: AbortController;
}

/** A smaller build is compressed so soon that it can wait for its verdict. */
const LARGE_BYTES = 4 * 2 ** 20;

const isLarge = ({ tree }: Package): boolean => tree.files.reduce((sum, { size }) => sum + size, 0) >= LARGE_BYTES;

export class Drafts {
  private readonly started = new Map<Package, Started>();
  /** One is written at a time, which bounds the memory. A draft's failure matters only if it is to be kept. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly outDir: string,
    private readonly options: WriteOptions,
  ) {}

  start(build: Package): void {
    const identity = build.origin === 'source' && isLarge(build) ? identityOf(build) : undefined;
    if (!identity || this.started.has(build)) return;
    const controller = new AbortController();
    const signal = AbortSignal.any([controller.signal, ...(this.options.signal ? [this.options.signal] : [])]);
    const draft = this.inTurn(() => draftApk(build, this.pathOf(apkName(identity)), { ...this.options, signal }));
    this.started.set(build, { draft, controller });
  }

  /** Gives a build's draft its name, or writes the build now where it has none. */
  async keep(build: Package, fileName: string): Promise<BuiltApk> {
    const draft = this.started.get(build)?.draft;
    this.started.delete(build);
    return draft ? (await draft).keep() : this.inTurn(() => writeApk(build, this.pathOf(fileName), this.options));
  }

  /** Stops the drafts of all other builds. */
  narrowTo(wanted: readonly Package[]): void {
    for (const [build, { controller }] of this.started) if (!wanted.includes(build)) controller.abort();
  }

  /** Stops and removes every draft that was not kept. */
  async discardRest(): Promise<void> {
    this.narrowTo([]);
    await Promise.allSettled([...this.started.values()].map(async ({ draft }) => (await draft).discard()));
  }

  private inTurn<T>(write: () => Promise<T>): Promise<T> {
    const written = this.queue.then(write);
    this.queue = written.catch(() => undefined);
    return written;
  }

  private pathOf(fileName: string): string {
    return slashed(join(this.outDir, fileName));
  }
}
