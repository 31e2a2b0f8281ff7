// What kind of thing a file is that turned up in a rehearsal.
import { isTemporary } from '../../adm/folders';
import type { NasFile, NasState } from '../../package/rehearsal-record';

const LOG = /\.(log|out|err)(\.|$)|(^|[/._-])logs?([/._-]|$)/i;
const PASSING =
  /[/._-](caches?|te?mp|pid|lock|lck|sock|socket|run|bak|old|orig|pycache)([/._-]|$)|\.pyc$|-(shm|wal|journal)$/i;

/** The path beneath the home or share that holds it, whose own name says nothing. */
const ownPart = (path: string): string => path.replace(/^\/(usr\/local\/AppCentral|share|home)\/[^/]+/, '');

export const isLog = (path: string): boolean => LOG.test(ownPart(path));

/** A log, a cache, a pid file or the like, whose loss nobody minds. */
export const isDisposable = (path: string): boolean => isTemporary(path) || isLog(path) || PASSING.test(ownPart(path));

const indexes = new WeakMap<NasState, ReadonlyMap<string, NasFile>>();

export function fileIn(state: NasState, path: string): NasFile | undefined {
  const index = indexes.get(state) ?? new Map(state.files.map((file) => [file.path, file]));
  indexes.set(state, index);
  return index.get(path);
}
