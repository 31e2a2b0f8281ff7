// asustor-apk.json, as the rest of the program sees it.
import type { Account } from '../adm/accounts';
import { ARCHITECTURES } from '../adm/processors';
import type { Span } from '../support/json/node';
import type { Severity } from '../support/severity';

export const SETTINGS_FILE = 'asustor-apk.json';

/** In an entry of "map", it stands for the architecture that is being built. */
export const ARCHITECTURE_MARK = '{architecture}';

export type Level = Severity | 'off';

export interface SettingsFile {
  /** From the package's root. It may start with "../". */
  readonly path: string;
  readonly text: string;
  /** Where its folder is, on this machine or in the upload. */
  readonly folder: string;
  /** The package from the file's folder, where it lies beneath that. Globs may start from either. */
  readonly packagePath?: string;
  /** Turns a path from the file's folder into one from the package's root. */
  locate(path: string): string;
  /** Whether it may serve other packages too. */
  isShared(): boolean;
  /** The paths of those packages, in each spelling that a glob may have. Undefined where they cannot be known. */
  pathsElsewhere(): Iterable<string> | undefined;
}

/** Where a setting is written. */
export interface Written extends Span {
  readonly file: SettingsFile;
}

export interface Glob extends Written {
  /** Without "!", "./" and a slash at the end. */
  readonly pattern: string;
  /** The names before the first wildcard. */
  readonly base: string;
  readonly takesBack: boolean;
  /** It names the package's own folder, or one above that. */
  readonly namesPackage: boolean;
  /** Whether the pattern fits this very text. */
  fits(spelling: string): boolean;
  /** Whether it names this path of the package, or a folder that holds it. */
  matches(path: string): boolean;
  mayMatchBeneath(folder: string): boolean;
}

export interface Ignore extends Written {
  readonly selector: string;
  /** Absent where it holds for every file. */
  readonly globs?: readonly Glob[];
  matches(path: string): boolean;
}

/** An entry of "map". Its paths may hold ARCHITECTURE_MARK. */
export interface Mapping extends Written {
  /** From the folder of its settings file. */
  readonly from: string;
  /** From the package's root, which is "". */
  readonly to: string;
  /** `to` was written as a folder, so a file keeps its name there. */
  readonly isIntoFolder: boolean;
  readonly architectures?: readonly string[];
}

/** A file that the rehearsal uses. */
export interface RehearsalFile extends Written {
  /** From the folder of its settings file. It may hold ARCHITECTURE_MARK. */
  readonly path: string;
  /** Stops with a message that names the setting's line. */
  readonly refuse: (message: string) => never;
}

export interface RehearsalSettings {
  readonly seed?: RehearsalFile;
  readonly check?: RehearsalFile;
  readonly downloads: readonly (RehearsalFile & { readonly address: string })[];
  /** All that any of the settings files names, also where a later file names another. */
  readonly named: readonly RehearsalFile[];
}

export interface FileAttributes {
  readonly mode?: number;
  readonly owner?: Account;
  readonly group?: Account;
}

export interface ExtraPort {
  readonly port: number;
  readonly protocol?: 'tcp' | 'udp';
  readonly service?: string;
}

export interface Settings {
  /** The file that was found or given, after those that it extends. */
  readonly files: readonly SettingsFile[];
  /** Files above the package that look like settings, and are not read. */
  readonly overlooked: readonly string[];
  /** By the id of a rule or a group. */
  readonly levels: ReadonlyMap<string, Level>;
  readonly ignores: readonly Ignore[];
  readonly reservedPorts: readonly ExtraPort[];
  /** Shared libraries that the author knows to be on the NAS. A * in a name stands for any text. */
  readonly systemLibraries: readonly string[];
  readonly include?: readonly Glob[];
  readonly exclude: readonly Glob[];
  /** Whether "exclude" names the package as a whole. */
  readonly excludesPackage: boolean;
  readonly map: readonly Mapping[];
  readonly rehearsal: RehearsalSettings;
  /** The globs of "files". */
  readonly attributeGlobs: readonly Glob[];
  excludes(path: string): boolean;
  /** What "files" says of a payload entry. */
  attributesOf(path: string): FileAttributes;
}

export const NO_SETTINGS: Settings = {
  files: [],
  overlooked: [],
  levels: new Map(),
  ignores: [],
  reservedPorts: [],
  systemLibraries: [],
  exclude: [],
  excludesPackage: false,
  map: [],
  rehearsal: { downloads: [], named: [] },
  attributeGlobs: [],
  excludes: () => false,
  attributesOf: () => ({}),
};

export function dependsOnArchitecture({ from, to, architectures }: Mapping): boolean {
  return architectures !== undefined || from.includes(ARCHITECTURE_MARK) || to.includes(ARCHITECTURE_MARK);
}

export const filledIn = (path: string, architecture: string): string =>
  path.replaceAll(ARCHITECTURE_MARK, architecture);

const locatedForAll = (file: SettingsFile, path: string): string[] =>
  ARCHITECTURES.map((one) => file.locate(filledIn(path, one)));

/** What "map" names for any architecture, from the package's root. */
export const mappedPaths = ({ map }: Settings): string[] => map.flatMap(({ file, from }) => locatedForAll(file, from));

/** The same for "rehearsal". */
export const rehearsalPaths = ({ rehearsal }: Settings): string[] =>
  rehearsal.named.flatMap(({ file, path }) => locatedForAll(file, path));
