// Which paths are folders at one moment of the life cycle, and who owns them.
import { ROOT } from '../../adm/accounts';
import { shareRootOf } from '../../adm/folders';
import type { Package } from '../../package/package';
import { ancestorsOf, isWithin, nameOf, parentOf } from '../../support/paths';
import { registeredShare } from '../config/values';
import { homeOf } from '../home';
import { hasTrait } from '../shell/commands/table';
import type { Effect, EffectOf } from '../shell/effects';
import { shellOf } from '../shell/life-cycle';
import { isKnown, knownPath } from '../shell/values/value';
import { asCreated, asShipped, changed, MOST_CHANGES, reaches, type Attributes } from './attributes';

/** What exists at that moment: see disk.ts. */
interface Existence {
  readonly hasHome: boolean;
  spelled(path: string): string;
  gapIn(path: string): { readonly missing: string } | undefined;
  isFilled(path: string): boolean;
}

const MOST_LISTED = 100;

/** A program of root's may set up a folder for another account, and chown may be given paths that are not seen. */
function mayGiveFilesAway(effect: Effect): boolean {
  if (effect.type === 'attributes') return !isKnown(effect.path.charAt(0));
  if (effect.type !== 'unseen') return false;
  return !effect.command || (effect.command.user === ROOT.name && !hasTrait(effect.command.name, 'docker'));
}

/** How a script brought a path about. A mkdir -p also makes the folders above the one that it names. */
interface Origin {
  readonly creation: EffectOf<'create'>;
  readonly time: number;
  /** Nothing was there before, so it has the owner and mode of its creation. */
  readonly isNew: boolean;
}

interface Change {
  readonly effect: EffectOf<'attributes' | 'remove'>;
  readonly time: number;
}

export class Folders {
  private readonly links = new Map<string, string>();
  private readonly origins = new Map<string, Origin>();
  private readonly subfolders = new Map<string, Set<string>>();
  /** By their paths, or by the last folder of each that is known. */
  private readonly changes = new Map<string, Change[]>();
  /** Named to a program such as useradd, which may give them an owner. */
  private readonly handedOver = new Set<string>();
  private time = 0;
  private unpackedAt = 0;
  /** When root last ran code that cannot be seen, which may have given any file away. */
  private rootRanAt = -1;

  constructor(
    private readonly pkg: Package,
    private readonly disk: Existence,
  ) {}

  noteUnpacking(): void {
    this.unpackedAt = ++this.time;
  }

  keepOnly(keeps: (path: string) => boolean): void {
    for (const map of [this.origins, this.changes, this.links])
      for (const path of map.keys()) if (!keeps(path)) map.delete(path);
  }

  /** True only where the path is sure to be a folder. */
  has(given: string): boolean {
    const path = this.disk.spelled(given);
    const origin = this.origins.get(path);
    const isOwnShare = path === shareRootOf(path) && registeredShare(this.pkg, nameOf(path)) !== undefined;
    const kind = origin?.creation.kind ?? (this.disk.hasHome ? shellOf(this.pkg).entryAt(path)?.kind : undefined);
    const isRemoved = this.changesOf(path)?.some(({ type }) => type === 'remove') ?? true;
    return isOwnShare || (kind === 'folder' && !isRemoved);
  }

  /** The folders among a folder's first entries, which keeps the work linear. */
  within(given: string): string[] {
    const path = this.disk.spelled(given);
    const inside = shellOf(this.pkg).inPackage(path);
    const shipped = inside === undefined ? [] : this.pkg.tree.children(inside).slice(0, MOST_LISTED);
    const all = [...(this.subfolders.get(path) ?? []), ...shipped.map((one) => `${homeOf(this.pkg)}/${one.path}`)];
    return all.filter((one) => this.has(one));
  }

  /** Of a folder that a script has made, or that ships. Undefined where they cannot be known. */
  attributesOf(given: string): Attributes | undefined {
    const path = this.disk.spelled(given);
    const [origin, shipped] = [this.origins.get(path), shellOf(this.pkg).entryAt(path)];
    if (!this.has(path) || this.rootRanAt > (origin?.time ?? this.unpackedAt)) return undefined;
    const first = origin ? origin.isNew && asCreated(origin.creation) : shipped && asShipped(this.pkg, shipped);
    if (!first || this.handedOver.has(path) || this.disk.isFilled(path)) return undefined;
    return this.changesOf(path)
      ?.filter((effect) => effect.type === 'attributes')
      .filter(({ only }) => only !== 'file')
      .reduce((state, effect) => changed(state, effect, reaches(effect, path) === true, true), first);
  }

  /** What may have been done to a path since it came to be. Undefined where that is too much to follow. */
  private changesOf(path: string): Change['effect'][] | undefined {
    const since = this.origins.get(path)?.time ?? this.unpackedAt;
    const groups = [path, ...ancestorsOf(path), ''].map((one) => this.changes.get(one) ?? []);
    if (groups.some(({ length }) => length > MOST_CHANGES)) return undefined;
    const later = groups.flat().filter(({ time, effect }) => time > since && reaches(effect, path) !== false);
    return later.sort((a, b) => a.time - b.time).map(({ effect }) => effect);
  }

  apply(effect: Effect): void {
    const time = ++this.time;
    if (mayGiveFilesAway(effect)) this.rootRanAt = time;
    if (effect.type === 'command' && hasTrait(effect.name, 'side-effects'))
      for (const { value } of effect.args) this.handedOver.add(this.disk.spelled(value.replace(/^--\w[\w-]*=/, '')));
    if (effect.type === 'link') this.links.set(this.disk.spelled(effect.path), this.disk.spelled(effect.target));
    if (effect.type === 'attributes' || effect.type === 'remove') {
      const named = this.disk.spelled(effect.path);
      const path = effect.type === 'attributes' ? this.followed(named) : named;
      const earlier = this.changes.get(knownPath(path)) ?? [];
      earlier.push({ effect: { ...effect, path }, time });
      this.changes.set(knownPath(path), earlier);
    }
    if (effect.type !== 'create' || !isKnown(effect.path)) return;
    const path = this.disk.spelled(effect.path);
    const missing = this.disk.gapIn(path)?.missing;
    const above = effect.kind === 'folder' ? ancestorsOf(path) : [];
    // A copy of what is not known may be a folder.
    const isKindKnown = effect.kind === 'folder' || effect.from === undefined;
    for (const one of isKindKnown ? [path, ...above] : []) {
      if (this.has(one)) return;
      this.origins.set(one, { creation: effect, time, isNew: missing !== undefined && isWithin(one, missing) });
      const siblings = this.subfolders.get(parentOf(one)) ?? new Set<string>();
      if (siblings.size < MOST_LISTED) this.subfolders.set(parentOf(one), siblings.add(one));
    }
  }

  /** chown and chmod act on what a soft link leads to. */
  private followed(path: string): string {
    const link = [path, ...ancestorsOf(path)].find((one) => this.links.has(one));
    return link === undefined ? path : `${this.links.get(link) ?? ''}${path.slice(link.length)}`;
  }
}
