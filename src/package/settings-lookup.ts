// Finds and reads the settings that apply to a package, on disk or in an upload.
import { NO_SETTINGS, SETTINGS_FILE, type Settings } from '../settings/settings';
import { isWithin } from '../support/paths';

/** The folders around a package. Its paths are the store's own. */
export interface SettingsStore {
  namesIn(folder: string): readonly string[];
  /** Undefined for the topmost folder. */
  above(folder: string): string | undefined;
  /** The path of the settings file that a folder lists. Refuses one that leads out of the folder. */
  fileIn(folder: string): string;
  /** The way from a folder to a path, with forward slashes. */
  between(folder: string, path: string): string;
  /** A file as a message names it. */
  labelOf(file: string): string;
  /** Refuses what is no plain file, or past the limit. */
  read(file: string, label: string): Buffer;
  holdsOnePackage(folder: string): boolean;
}

function nearestFile(store: SettingsStore, folder: string | undefined): string | undefined {
  if (folder === undefined) return undefined;
  const names = store.namesIn(folder);
  if (names.includes(SETTINGS_FILE)) return store.fileIn(folder);
  return names.includes('.git') ? undefined : nearestFile(store, store.above(folder));
}

/** Reads the given file, else the nearest one from the package's folder up to the repository's root. */
export async function settingsFor(
  store: SettingsStore,
  root: string,
  ruleIds: readonly string[],
  given?: string,
): Promise<Settings> {
  const file = given ?? nearestFile(store, root);
  if (file === undefined) return NO_SETTINGS;
  const label = given ?? store.labelOf(file);
  const bytes = store.read(file, label);
  const folder = store.above(file) ?? file;
  const packagePath = store.between(folder, root);
  const { parseSettings } = await import('../settings/parser');
  return parseSettings(
    {
      bytes,
      label,
      path: store.between(root, file),
      packagePath: isWithin(packagePath, '..') ? undefined : packagePath,
      servesOnePackage: () => store.holdsOnePackage(folder),
    },
    ruleIds,
  );
}
