// The files that a rehearsal saw.
import type { NasFile, Snapshot } from '../../package/rehearsal-record';

const indexes = new WeakMap<Snapshot, ReadonlyMap<string, NasFile>>();

export function fileIn(state: Snapshot, path: string): NasFile | undefined {
  const index = indexes.get(state) ?? new Map(state.files.map((file) => [file.path, file]));
  indexes.set(state, index);
  return index.get(path);
}
