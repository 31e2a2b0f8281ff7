// What scripts write, link and remove outside the app's home.
import { CONTROL_COPY_DIR, isOnDataVolume, isTemporary, shareRootOf, TEMP_DIR } from '../../adm/folders';
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import { ancestorsOf, isWithin, isWithinAny, nameOf, parentOf, PathSet } from '../../support/paths';
import { homeOf, isNamedForApp, pathText } from '../home';
import { ofType, type AttributeChange } from '../shell/effects';
import { resolvePath, WILDCARD } from '../shell/values/value';
import { isTelling, unknownValue, type HookAction } from './facts';
import type { Evidence } from './item';

const CHANGES = ['create', 'edit', 'link', 'remove', 'attributes'] as const;
type Change = Extract<HookAction, { readonly type: (typeof CHANGES)[number] }>;

const STREAMS = /^\/dev\/(null|std(in|out|err)|fd\/.*|tty|console)$/;

export const isInHome = (pkg: Package, path: string): boolean =>
  isWithinAny(canonicalPath(path), [homeOf(pkg), TEMP_DIR, CONTROL_COPY_DIR]);

/** What is written to the kernel's folders is no temporary file: it changes a setting or a device. */
export const isScratch = (path: string): boolean =>
  isTemporary(path) && (!/^\/(dev|proc|sys)\/(?!shm\/)/.test(path) || STREAMS.test(path));

/** Each with the path that it changes in the end, by way of the soft links that ship or that scripts made before. */
export function changesOf(pkg: Package, actions: readonly HookAction[]): Change[] {
  const links = new Map<string, string>();
  for (const entry of pkg.tree.entries) {
    const path = `${homeOf(pkg)}/${entry.path}`;
    if (entry.kind === 'link') links.set(path, resolvePath(parentOf(path), entry.target));
  }
  return ofType(actions, ...CHANGES).map((change) => {
    const replaces = change.type === 'link' || change.type === 'remove';
    const link = [...(replaces ? [] : [change.path]), ...ancestorsOf(change.path)].findLast((one) => links.has(one));
    const path = link ? (links.get(link) ?? '') + change.path.slice(link.length) : change.path;
    if (change.type === 'link' && isTelling(path)) links.set(path, change.target);
    else if (change.type === 'remove') links.delete(path);
    return { ...change, path };
  });
}

function attributeText({ mode, owner, spec, recursive }: AttributeChange): string {
  const program = mode !== undefined ? 'chmod' : owner !== undefined ? 'chown' : 'chgrp';
  return `${program}${recursive ? ' -R' : ''} ${mode ?? spec.value}`;
}

function verbOf(pkg: Package, change: Change): string {
  switch (change.type) {
    case 'create':
      if (change.kind === 'folder' && change.from === undefined) return 'created';
      return change.appends && change.content ? 'added to' : 'written';
    case 'edit':
      return 'changed';
    case 'link':
      return `linked to ${pathText(pkg, change.target)}`;
    case 'remove':
      return change.run.hook?.endsWith('-uninstall.sh') ? 'removed on uninstall' : 'removed';
    case 'attributes':
      return attributeText(change);
  }
}

/** Temporary files of its own are left out. Those of others are not: it may loosen a socket, or empty /tmp. */
function isWorthListing({ type, path }: Change, made: PathSet): boolean {
  if (!isScratch(path)) return true;
  const isWhole = !isTemporary(parentOf(path)) || nameOf(path) === WILDCARD;
  return (type === 'attributes' || (type === 'remove' && isWhole)) && !made.covers(path);
}

/** A folder that the app makes for its own files, which then need no lines of their own. */
function isOwnFolder(pkg: Package, change: Change): boolean {
  const { path } = change;
  if (verbOf(pkg, change) !== 'created' || !isOnDataVolume(path) || isWithin(canonicalPath(path), '/home'))
    return false;
  return path === shareRootOf(path) ? isNamedForApp(pkg, nameOf(path)) : shareRootOf(path) !== undefined;
}

export function* paths(pkg: Package, actions: readonly HookAction[]): Generator<Evidence> {
  const changes = changesOf(pkg, actions).filter(({ path }) => !isInHome(pkg, path));
  const made = new PathSet(
    changes.filter(({ type, path }) => type === 'create' && isTemporary(parentOf(path))).map(({ path }) => path),
  );
  const listed = changes.filter((change) => isWorthListing(change, made));
  const own = new Set(listed.filter((change) => isOwnFolder(pkg, change)).map(({ path }) => canonicalPath(path)));
  // Making the folder that a listed path is in is a part of that.
  const holders = new Set(listed.flatMap(({ path }) => ancestorsOf(path)));
  const isSystem = ({ path }: Change): boolean => !isOnDataVolume(path) || isWithin(canonicalPath(path), '/home');
  for (const change of [...listed.filter(isSystem), ...listed.filter((one) => !isSystem(one))]) {
    const [verb, path, { at }] = [verbOf(pkg, change), canonicalPath(change.path), change.arg];
    const folder = ancestorsOf(path).findLast((one) => own.has(one));
    if (!isTelling(path)) yield unknownValue(pkg, at, 'a path that is changed');
    else if (folder)
      yield {
        kind: 'path',
        what: folder,
        detail: `files in it ${change.type === 'remove' ? 'removed' : 'changed'}`,
        at,
      };
    else if (verb !== 'created' || own.has(path) || !holders.has(change.path))
      yield { kind: 'path', what: path, detail: verb, at };
  }
}
