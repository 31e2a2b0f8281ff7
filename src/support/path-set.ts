import { ancestorsOf, parentOf } from './paths';

/** Paths, each of which stands for all that is beneath it too. No question takes longer for there being more of them. */
export class PathSet {
  private readonly members = new Set<string>();
  private readonly ancestors = new Set<string>();

  constructor(paths: Iterable<string> = []) {
    for (const path of paths) this.add(path);
  }

  add(path: string): void {
    if (this.members.has(path)) return;
    this.members.add(path);
    for (let folder = parentOf(path); folder !== '' && !this.ancestors.has(folder); folder = parentOf(folder)) {
      this.ancestors.add(folder);
    }
  }

  /** Whether the path is a member, or beneath one. The member "" covers every path. */
  covers(path: string): boolean {
    return [path, ...ancestorsOf(path), ''].some((one) => this.members.has(one));
  }

  /** Whether the path is a member, or above one. */
  reaches(path: string): boolean {
    return this.members.has(path) || this.ancestors.has(path);
  }

  overlaps(path: string): boolean {
    return this.reaches(path) || this.covers(path);
  }

  filter(keeps: (path: string) => boolean): PathSet {
    return new PathSet([...this.members].filter(keeps));
  }
}
