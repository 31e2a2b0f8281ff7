// What exists on the NAS at one moment of the life cycle, as far as the package decides that.
import { persists, SHARES_DIR, shareRootOf, TEMP_DIR, WEB_DIR } from '../../adm/folders';
import type { Act } from '../../adm/life-cycle';
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import { ancestorsOf, isWithin, nameOf, PathSet } from '../../support/paths';
import { registeredShare } from '../config/values';
import { homeOf, isNamedForApp } from '../home';
import type { Effect } from '../shell/effects';
import { shellOf } from '../shell/life-cycle';
import { HOOK_CWD, isKnown, knownPath } from '../shell/values/value';
import { Folders } from './folders';

/** Folders of the system in which an app's own folder is there only if the app makes it. */
const SCRATCH_FOLDERS = ['/tmp', '/var/run', '/var/lock', '/var/log', '/run'];

export interface Gap {
  /** The topmost part of the path that is not there. */
  readonly missing: string;
  /** False where code that cannot be seen has run, which may have made it. */
  readonly isSure: boolean;
}

/** What may exist is taken to exist, so that a gap is one on every way through the scripts. */
export class Disk {
  readonly folders: Folders;
  hasHome = false;
  private hasShares = false;
  private made = new PathSet();
  /** Copied or unpacked into, so that they may hold anything. */
  private filled = new PathSet();
  /** Code that cannot be seen may have written to these. */
  private exposed = new PathSet();
  /** Such code was just put in the background, and has had no time to do so. */
  private isLaunching = false;
  private readonly home: string;

  constructor(private readonly pkg: Package) {
    this.home = homeOf(pkg);
    this.folders = new Folders(pkg, this);
  }

  perform(act: Act): void {
    if (act === 'unpack' || act === 'remove-home') this.hasHome = act === 'unpack';
    if (act === 'unpack') this.folders.noteUnpacking();
    if (act === 'register') this.hasShares = true;
    if (act === 'remove-home') this.keepOnly((path) => !isWithin(path, this.home));
    if (act === 'unpack-control' || act === 'remove-temp') this.keepOnly((path) => !isWithin(path, TEMP_DIR));
    if (act === 'rebuild-root') this.keepOnly((path) => path === SHARES_DIR || persists(path));
  }

  apply(effect: Effect): void {
    if ('path' in effect && effect.path?.startsWith(HOOK_CWD)) return;
    this.folders.apply(effect);
    if (effect.type === 'command') {
      this.settle();
    } else if (effect.type === 'unseen') {
      this.isLaunching = true;
      if (!effect.isBackground) this.settle();
    } else if (effect.type === 'use' && effect.how === 'mention' && effect.path.startsWith('/')) {
      this.exposed.add(knownPath(this.spelled(effect.path)));
    } else if (effect.type === 'create' || effect.type === 'link' || effect.type === 'edit') {
      const path = this.spelled(effect.path);
      const isPlain = effect.type === 'create' && effect.from === undefined;
      if (isKnown(path)) (isPlain ? this.made : this.filled).add(path);
      else if (!isPlain || effect.kind === 'folder')
        (path.startsWith('/') ? this.filled : this.exposed).add(knownPath(path));
    }
  }

  /** Lets time pass, in which the code that cannot be seen may write anywhere that an app does. */
  settle(): void {
    const folders = [SHARES_DIR, TEMP_DIR, ...SCRATCH_FOLDERS, ...(this.hasHome ? [this.home] : [])];
    for (const folder of this.isLaunching ? folders : []) this.exposed.add(folder);
    this.isLaunching = false;
  }

  /** Undefined where the path is there, or may be. */
  gapIn(given: string): Gap | undefined {
    const path = this.spelled(knownPath(given));
    const root = shareRootOf(path) ?? [this.home, TEMP_DIR, ...SCRATCH_FOLDERS].find((one) => isWithin(path, one));
    if (root === undefined || this.filled.covers(path)) return undefined;
    const steps = [path, ...ancestorsOf(path)].filter((one) => isWithin(one, root)).reverse();
    const missing = steps.find(
      (step) => !this.made.reaches(step) && !this.filled.reaches(step) && !this.isProvided(step, root),
    );
    return missing === undefined ? undefined : { missing, isSure: !this.exposed.overlaps(missing) };
  }

  /** Whether a copy, a link or an archive may have brought it. */
  isFilled(path: string): boolean {
    return this.filled.covers(path);
  }

  /** Whether a path is there by ADM's doing. */
  private isProvided(path: string, root: string): boolean {
    const { pkg } = this;
    if (root === this.home) {
      const world = shellOf(pkg);
      const status = pkg.tree.resolve(world.inPackage(path) ?? '', { ignoreCase: true }).status;
      return this.hasHome && status !== 'missing';
    }
    // Any share but the app's own may be there before ADM makes it, or without that.
    const isOwnShare =
      root === shareRootOf(root) && registeredShare(pkg, nameOf(root)) && isNamedForApp(pkg, nameOf(root));
    return path === root && (this.hasShares || !isOwnShare);
  }

  /** One spelling for a place that has several. */
  spelled(path: string): string {
    const site = `${WEB_DIR}/${nameOf(this.home)}`;
    if (isWithin(path, site)) return `${this.home}/www${path.slice(site.length)}`;
    return canonicalPath(path);
  }

  private keepOnly(keeps: (path: string) => boolean): void {
    this.folders.keepOnly(keeps);
    this.made = this.made.filter(keeps);
    this.filled = this.filled.filter(keeps);
    this.exposed = this.exposed.filter(keeps);
  }
}
