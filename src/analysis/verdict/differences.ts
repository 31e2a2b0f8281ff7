// What is missing or may be different on the sandbox's NAS, each with its cause. It lasts from step to step.
import { ENTWARE_DIR, HOOK_WORKING_DIR } from '../../adm/folders';
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import { ancestorsOf, isWithin, nameOf } from '../../support/paths';
import { isDisposable, isLog } from '../path-roles';
import type { Action, Arg, Command } from '../shell/effects';
import { HOOK_CWD, isKnown, knownPath } from '../shell/values/value';
import { asEdge, firstOf, unlessWeak, weakly, type Cause, type Edge } from './causes';
import { isMisspelt, isOwnCode } from './missing-paths';
import { downloads, pathsNamedBy } from './names';

interface Difference {
  readonly cause: Cause;
  /** "inside": only files beneath this folder may be missing. "/" stands for any file. */
  readonly kind: 'file' | 'folder' | 'inside';
  /** The script goes on without it by choice, so a program is not thought to need it. */
  readonly isOptional: boolean;
}

/** The name under which a download of one plain address is saved, unless an option lets the server choose. */
function savedName(args: readonly Arg[]): string | undefined {
  const [address, ...others] = args.filter(({ value }) =>
    /:\/\/|^(-[a-zA-Z]*[rJ]|--(content|recursive|remote-header|trust))/.test(value),
  );
  return others.length === 0 ? /^https?:\/\/[\w./:-]+\/([\w.-]+)$/.exec(address?.value ?? '')?.[1] : undefined;
}

export class Differences {
  /** Why Docker may lack a container, an image or a network. */
  docker?: Cause;
  /** Why the app is not running. */
  app?: Cause;
  /** Files that a command which an edge has touched may have written to, and logs. */
  private readonly suspects = new Map<string, Edge | undefined>();
  private readonly paths = new Map<string, Difference>();

  constructor(private readonly pkg: Package) {}

  private set(path: string, difference: Difference): void {
    const kind = isKnown(path) ? difference.kind : 'inside';
    const key = canonicalPath(knownPath(path)) || '/';
    const known = this.paths.get(key);
    if (known && !unlessWeak(difference.cause)) return;
    const isWeaker = difference.cause.type !== 'edge' || difference.isOptional || !known?.isOptional;
    if (key.startsWith('/dev/') || (asEdge(unlessWeak(known?.cause)) && isWeaker)) return;
    this.paths.set(key, { ...difference, kind });
  }

  /** Where a program that was not run may have made files. One of the system keeps to what it is given. */
  private reachOf(command: Command | undefined): string[] {
    if (!command || isOwnCode(this.pkg, command)) return ['/'];
    const installs = downloads(command);
    return [...pathsNamedBy({ ...command, path: undefined }), command.cwd, ...(installs ? [ENTWARE_DIR] : [])].filter(
      (path) => path !== HOOK_WORKING_DIR && path !== HOOK_CWD,
    );
  }

  /** These actions did not happen as on a NAS. Where they were done all the same, only what they wrote may differ. */
  add(actions: readonly Action[], cause: Cause, { isOptional = false, wereDone = false }): void {
    for (const action of actions) {
      const as = (kind: Difference['kind']): Difference => ({ cause, kind, isOptional });
      if (action.type === 'unseen') {
        const reach = wereDone || cause.type !== 'edge' ? [] : this.reachOf(action.command);
        for (const path of reach) this.set(path, as('inside'));
      } else if (action.type === 'edit') {
        const saved = savedName(action.args);
        const isFile = saved !== undefined || action.args.some(({ value }) => /^-\w*i/.test(value));
        this.set(saved === undefined ? action.path : `${action.path}/${saved}`, as(isFile ? 'file' : 'inside'));
      } else if (action.type === 'remove' || action.type === 'link')
        this.set(action.path, { ...as('file'), isOptional: isOptional || action.type === 'remove' });
      else if (
        action.type === 'create' &&
        !(wereDone && isLog(this.pkg, action.path)) &&
        !(wereDone && action.kind === 'folder' && !action.from)
      )
        this.set(action.path, as(action.from === undefined ? action.kind : 'file'));
    }
  }

  suspect(paths: readonly string[], edge: Edge): void {
    for (const path of paths) if (!path.startsWith('/dev/')) this.suspects.set(canonicalPath(path), weakly(edge));
  }

  /** These actions happened as on a NAS. */
  settle(actions: readonly Action[]): void {
    for (const action of actions)
      if (action.type === 'create' && action.kind === 'file' && !action.appends)
        for (const known of [this.paths, this.suspects]) known.delete(canonicalPath(action.path));
  }

  /** Why the path is missing, or has other content. */
  at(spelling: string, exists: boolean): Cause | undefined {
    const path = canonicalPath(spelling);
    const own = this.paths.get(path);
    if (own?.kind === 'file' && (exists || unlessWeak(own.cause))) return own.cause;
    if (exists || isMisspelt(this.pkg, path)) return this.suspects.get(path);
    const above = [...ancestorsOf(path), '/'].map((folder) =>
      folder === '/' && this.paths.get('/')?.isOptional ? undefined : this.paths.get(folder),
    );
    return firstOf([own, ...above].map((difference) => difference?.cause));
  }

  /** Whether a file of this name may be among what is missing, in any folder. */
  mayHold(path: string): boolean {
    return [...this.paths].some(([known, { kind }]) => kind !== 'file' || nameOf(known) === nameOf(path));
  }

  /** Why a copy of the folder may differ. */
  beneath(spelling: string): Cause | undefined {
    const folder = canonicalPath(spelling);
    return firstOf([...this.paths].flatMap(([path, { cause }]) => (isWithin(path, folder) ? cause : [])));
  }

  /** An edge that left out something which a program may need. */
  anyNeeded(takesOptional: boolean, onlyFiles = false): Edge | undefined {
    const counts = (path: string, { cause, isOptional, kind }: Difference): boolean =>
      !isLog(this.pkg, path) &&
      (kind === 'file' || !onlyFiles) &&
      (isOptional ? takesOptional && !asEdge(cause)?.isAnswer : kind === 'inside' || !isDisposable(this.pkg, path));
    return asEdge(
      firstOf([...this.paths].flatMap(([path, difference]) => (counts(path, difference) ? difference.cause : []))),
    );
  }

  /** The paths that a NAS may have otherwise, with all beneath them. */
  uncertainPaths(): Set<string> {
    return new Set(
      [...this.paths].flatMap(([path, { kind, cause }]) => (kind === 'file' && asEdge(unlessWeak(cause)) ? path : [])),
    );
  }
}
