// asustor-apk.json, as the rest of the program sees it.
import type { Account } from '../adm/accounts';
import type { Span } from '../support/json/node';
import type { Severity } from '../support/severity';

export const SETTINGS_FILE = 'asustor-apk.json';

export type Level = Severity | 'off';

export interface Ignore extends Span {
  readonly selector: string;
  matches(path: string): boolean;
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
  /** Its path is from the package's root, and may start with "../". A shared file may serve other packages too. */
  readonly file?: { readonly path: string; readonly text: string; isShared(): boolean };
  /** By the id of a rule or a group. */
  readonly levels: ReadonlyMap<string, Level>;
  readonly ignores: readonly Ignore[];
  readonly reservedPorts: readonly ExtraPort[];
  excludes(path: string): boolean;
  /** What `files` says of a payload entry. */
  attributesOf(path: string): FileAttributes;
}

export const NO_SETTINGS: Settings = {
  levels: new Map(),
  ignores: [],
  reservedPorts: [],
  excludes: () => false,
  attributesOf: () => ({}),
};
