// Lists what ships of a folder. It follows no link, and never looks into what is left out.
import { candidateGlobs, holds } from '../../settings/glob-index';
import { mappedPaths, rehearsalPaths, SETTINGS_FILE, type Settings } from '../../settings/settings';
import { limitEnforcer, type Limits } from '../../support/limits';
import { ancestorsOf, childOf, nameOf, parentOf } from '../../support/paths';
import { readBytes, type Entry } from '../entry';
import { isSystemName, type Omission } from '../omissions';
import { isPartialName } from '../partial-names';
import { isControl } from './discovery';
import { follow, type Listed, type Source } from './store';
import { GITMODULES, Submodules } from './submodules';

export interface Walked {
  readonly entries: Entry[];
  /** By the topmost path of the source. */
  readonly omissions: [string, Omission][];
  /** Which of those are folders. */
  readonly closed: string[];
  /** The paths in the package of submodules that hold nothing. */
  readonly unfetched: string[];
}

interface Met extends Listed {
  /** Where the author keeps it. */
  readonly source: string;
  /** Where it would ship. */
  readonly path: string;
  /** Set inside CONTROL, which "include" need not name. */
  readonly isInControl?: boolean;
  /** Where the entry of "map" that places it starts. */
  readonly from?: string;
}

const REPOSITORY_AT_ROOT = new Set(['.git', '.github', '.gitignore', '.gitattributes']);
const APPLE_DOUBLE = Buffer.from('00051607', 'hex');

export class Walker {
  readonly submodules: Submodules;
  private readonly settingsFiles: ReadonlySet<string>;
  /** What "map" and "rehearsal" name for any architecture, and the folders that hold it. */
  private readonly mapped: ReadonlySet<string>;
  private readonly forRehearsal: ReadonlySet<string>;
  private readonly aroundMapped: ReadonlySet<string>;
  private enforceLimits: (path: string, size: number) => void;

  constructor(
    readonly source: Source,
    private readonly settings: Settings,
    private readonly limits: Limits,
  ) {
    const mapped = mappedPaths(settings);
    this.mapped = new Set(mapped);
    this.forRehearsal = new Set(rehearsalPaths(settings));
    this.aroundMapped = new Set([...mapped, ...this.forRehearsal].flatMap(ancestorsOf));
    this.settingsFiles = new Set([SETTINGS_FILE, ...settings.files.map(({ path }) => path)]);
    this.submodules = new Submodules(source.store);
    this.enforceLimits = limitEnforcer(limits);
  }

  /** What ships under its own name. */
  own(): Walked {
    const walked: Walked = { entries: [], omissions: [], closed: [], unfetched: [] };
    this.visitInside({ name: '', kind: 'folder', source: '', path: '' }, walked);
    walked.unfetched.push(...this.lostSubmodules());
    return walked;
  }

  /** Starts a build, whose limits count what ships under its own name and all that is placed from now on. */
  startBuild(own: Walked): void {
    this.enforceLimits = limitEnforcer(this.limits);
    for (const entry of own.entries) this.count(entry);
  }

  /** What ships of `from`, under the name `to`. */
  placed(from: string, kind: Listed['kind'], to: string): Walked {
    const walked: Walked = { entries: [], omissions: [], closed: [], unfetched: [] };
    const met = { name: nameOf(to), kind, source: from, path: to, from };
    if (to === '') this.visitInside(met, walked);
    else this.visit(met, walked, () => false);
    return walked;
  }

  /** A browser's upload, and some archives, drop the empty folder that Git leaves. */
  private lostSubmodules(): string[] {
    const { store, root } = this.source;
    const { include } = this.settings;
    return this.submodules
      .beneath(root)
      .filter((path) => !this.settings.excludes(path) && (!include || holds(include, path)) && !this.mapped.has(path))
      .filter((path) => follow(store, root, path.split('/')).status === 'missing');
  }

  private locationOf(path: string): string {
    return this.source.store.join(this.source.root, path);
  }

  private count(entry: Entry): void {
    this.enforceLimits(entry.path, entry.kind === 'file' ? entry.size : 0);
  }

  /** macOS keeps a file's attributes beside it where the disk has no place for them. */
  private isCompanion({ name, kind, source }: Met, isSibling: (name: string) => boolean): boolean {
    if (kind !== 'file' || !name.startsWith('._')) return false;
    if (isSibling(name.slice(2))) return true;
    const file = this.source.store.entry(this.locationOf(source), source);
    return file.kind === 'file' && readBytes(file, 0, APPLE_DOUBLE.length).equals(APPLE_DOUBLE);
  }

  /** The history of a repository that was cloned into the package is reported instead. */
  private isRepositoryData({ name, kind, source, path, from }: Met): boolean {
    if (REPOSITORY_AT_ROOT.has(path) || name === GITMODULES) return true;
    if (name !== '.git') return false;
    return kind !== 'folder' || from !== undefined || this.submodules.has(this.locationOf(parentOf(source)));
  }

  /** A glob that covers a whole `from` only keeps it from shipping under its own name. */
  private isExcluded({ source, path, from }: Met): boolean {
    if (from === undefined) return this.settings.excludes(path);
    const last = candidateGlobs(this.settings.exclude, path, source).findLast(
      (glob) => glob.namesPackage || glob.matches(path) || (glob.matches(source) && !glob.matches(from)),
    );
    return last?.takesBack === false;
  }

  private omissionOf(met: Met, isSibling: (name: string) => boolean): Omission | undefined {
    if (this.isRepositoryData(met)) return 'repository';
    if (isSystemName(met.name) || this.isCompanion(met, isSibling)) return 'system';
    if (this.settingsFiles.has(met.source)) return 'settings';
    if (this.mapped.has(met.source) && met.source !== met.from) return 'mapped';
    if (met.from === undefined && this.forRehearsal.has(met.source)) return 'rehearsal';
    return this.isExcluded(met) ? 'excluded' : undefined;
  }

  private visit(met: Met, walked: Walked, isSibling: (name: string) => boolean): void {
    const { kind, source, path, from, isInControl } = met;
    const { include } = this.settings;
    const { entries, omissions } = walked;
    const isIncluded = !include || isInControl === true || from !== undefined || holds(include, path);
    const isWorthALook = isIncluded || (kind === 'folder' && include.some((glob) => glob.mayMatchBeneath(path)));
    const omission = this.omissionOf(met, isSibling) ?? (isWorthALook ? undefined : 'not-included');
    if (omission && kind === 'folder') walked.closed.push(source);
    if (omission) return void omissions.push([source, omission]);

    const entry = this.source.store.entry(this.locationOf(source), path);
    this.count(entry);
    const [shipped, omitted] = [entries.push(from === undefined ? entry : { ...entry, source }), omissions.length];
    if (entry.kind !== 'folder') return;
    const isEmpty = this.visitInside(met, walked) === 0;
    if (isEmpty && isIncluded && this.submodules.has(this.locationOf(source))) walked.unfetched.push(path);
    // A folder that only leads to what is included or mapped does not ship empty.
    if (entries.length > shipped || (isIncluded && (isEmpty || !this.aroundMapped.has(source)))) return;
    entries.pop();
    if (omissions.slice(omitted).every(([, why]) => why === 'not-included')) {
      omissions.splice(omitted, Infinity, [source, 'not-included']);
      walked.closed.push(source);
    }
  }

  /** Returns how many names the folder holds. */
  private visitInside(folder: Met, walked: Walked): number {
    const listing = this.source.store.list(this.locationOf(folder.source));
    let names: ReadonlySet<string> | undefined;
    const isSibling = (name: string): boolean => (names ??= new Set(listing.map((one) => one.name))).has(name);
    for (const listed of listing) {
      const { name, kind } = listed;
      if (isPartialName(name)) continue;
      const path = childOf(folder.path, name);
      const source = folder.from === undefined ? path : childOf(folder.source, name);
      const isInControl = folder.path === '' ? isControl(listed) : folder.isInControl;
      this.visit({ name, kind, source, path, isInControl, from: folder.from }, walked, isSibling);
    }
    return listing.length;
  }
}
