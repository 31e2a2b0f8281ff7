// Lists the NAS's files, and tells which are not as ADM left them.
import { canonicalPath, isOnLaterVolume, usualPath } from '../../adm/spelling';
import type { NasFile } from '../../package/rehearsal-record';
import { distinctBy } from '../../support/collections';
import { count } from '../../support/wording';
import { KIT } from '../sandbox/kit';
import type { Sandbox } from '../sandbox/sandbox';
import { commandLine, quoted, SandboxEnded } from '../sandbox/shell';

interface Listed {
  /** Through no link. */
  readonly name: string;
  readonly path: string;
  readonly file: NasFile;
  readonly size: number;
  /** It differs where the content may. */
  readonly stamp: string;
}

const KINDS: Readonly<Record<number, NasFile['kind']>> = { 0o10: 'file', 0o04: 'folder', 0o12: 'link' };
const [FIELD, ROW] = ['\x1f', '\x1e'];
const FORMAT = ['%f', '%u', '%g', '%s', '%Y', '%n', '%N'].join(FIELD) + ROW;

const MOST_CHANGED_FILES = 100_000;
const [MOST_DIGESTS, LARGEST_DIGESTED] = [500, 2 ** 22];
const [MOST_NEW_TEXTS, TEXT_BYTES] = [64, 2 ** 14];

function parsed(row: string): Listed | undefined {
  const [rawMode = '', uid, gid, size = '', time = '', name = '', withTarget = ''] = row.split(FIELD);
  const bits = parseInt(rawMode, 16);
  const kind = KINDS[bits >> 12];
  if (!kind) return undefined;
  const stamp = { file: `${size} ${time}`, link: withTarget.slice(`'${name}' -> '`.length, -1), folder: '' }[kind];
  const path = usualPath(name);
  const file = { path, kind, mode: bits & 0o7777, uid: Number(uid), gid: Number(gid), content: stamp };
  return { name, path, file, size: Number(size), stamp };
}

export class FileWatch {
  private readonly accepted = new Map<string, { stamp: string; origin: NasFile['origin'] }>();
  private readonly textsByDigest = new Map<string, string | undefined>();
  /** By the row that stat printed. Most rows are the same each time. */
  private listing = new Map<string, Listed | undefined>();
  private paths?: ReadonlySet<string>;

  /** `repeats` are the mounts whose files are also seen elsewhere. */
  constructor(
    private readonly sandbox: Sandbox,
    private readonly repeats: readonly string[],
  ) {}

  private async run(script: string): Promise<string> {
    return (await this.sandbox.boot.side.run(script)).text;
  }

  private async list(): Promise<Listed[]> {
    const pruned = ['/proc', KIT, ...this.repeats].flatMap((path) => ['-path', path, '-prune', '-o']);
    const rows = await this.run(commandLine(['find', '/', ...pruned, '-exec', 'stat', '-c', FORMAT, '{}', '+']));
    this.listing = new Map(rows.split(`${ROW}\n`).map((row) => [row, this.listing.get(row) ?? parsed(row)]));
    this.paths = undefined;
    return [...this.listing.values()].filter((listed) => listed !== undefined);
  }

  /** Takes these files, as they are now, to be the NAS's or the package's own. */
  async accept(
    origin: NasFile['origin'],
    isAccepted: (listed: Pick<Listed, 'name' | 'path'>) => boolean,
  ): Promise<void> {
    for (const { name, stamp } of (await this.list()).filter(isAccepted)) this.accepted.set(name, { stamp, origin });
  }

  /** Whether the last listing had this path, in any spelling. */
  has(path: string): boolean {
    this.paths ??= new Set([...this.listing.values()].map((listed) => canonicalPath(listed?.name ?? '')));
    return !isOnLaterVolume(path) && this.paths.has(canonicalPath(path));
  }

  async changes(): Promise<NasFile[]> {
    const changed = (await this.list()).filter(({ name, stamp }) => this.accepted.get(name)?.stamp !== stamp);
    if (changed.length > MOST_CHANGED_FILES) {
      throw new SandboxEnded(
        `The package makes more than the ${count(MOST_CHANGED_FILES, 'file')} that a rehearsal follows.`,
      );
    }
    const digests = await this.digestsOf(changed);
    return changed
      .map(({ name, file }): NasFile => {
        const digest = digests.get(name);
        const read = digest === undefined ? {} : { content: digest, text: this.textsByDigest.get(digest) };
        return { ...file, ...read, origin: this.accepted.get(name)?.origin };
      })
      .sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** Reads the texts too. Where there are too many files, those nearest the top matter most. */
  private async digestsOf(changed: readonly Listed[]): Promise<Map<string, string>> {
    const names = changed
      .filter(({ file, size }) => file.kind === 'file' && size <= LARGEST_DIGESTED)
      .map(({ name }) => name)
      .sort((a, b) => a.length - b.length)
      .slice(0, MOST_DIGESTS);
    const sums = names.length > 0 ? await this.run(commandLine(['md5sum', ...names])) : '';
    const digests = new Map(
      [...sums.matchAll(/^(\w{32}) {2}(.*)$/gm)].map(([, digest = '', name = '']) => [name, digest]),
    );
    const unread = distinctBy(digests, ([, digest]) => digest).filter(([, digest]) => !this.textsByDigest.has(digest));
    await Promise.all(
      unread.slice(0, MOST_NEW_TEXTS).map(async ([name, digest]) => {
        const text = await this.run(`tail -c ${TEXT_BYTES} ${quoted(name)}`);
        this.textsByDigest.set(digest, /[\0\ufffd]/.test(text.slice(3)) ? undefined : text);
      }),
    );
    return digests;
  }
}
