// Paths with forward slashes, in a package or on a NAS.

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The folder that holds `path`; "" is the package's root. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function childOf(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

export function isWithin(path: string, folder: string): boolean {
  return path.startsWith(folder) && (path.length === folder.length || folder === '/' || path[folder.length] === '/');
}

/** The folders above a path, the nearest first, without the root. */
export function ancestorsOf(path: string): string[] {
  const ancestors: string[] = [];
  for (let end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1)) {
    ancestors.push(path.slice(0, end));
  }
  return ancestors;
}

export function isWithinAny(path: string, folders: readonly string[]): boolean {
  return folders.some((folder) => isWithin(path, folder));
}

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
