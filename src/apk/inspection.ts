// What `inspect` shows of a package. Programs read this as JSON: add fields, but never rename or remove one.
import { CONTROL } from '../adm/layout';
import { HOOKS } from '../adm/life-cycle';
import { configNode, generalText } from '../analysis/config/document';
import { controlEntry, controlFolder } from '../package/control';
import type { FileEntry } from '../package/entry';
import type { Package } from '../package/package';
import { items, scalarText } from '../support/json/node';
import { isWithin } from '../support/paths';

export const METADATA_KEYS = [
  'package',
  'name',
  'version',
  'architecture',
  'firmware',
  'developer',
  'maintainer',
  'email',
  'website',
] as const;

export interface SizedFile {
  readonly path: string;
  readonly size: number;
}

export interface Inspection {
  /** From the "general" section of config.json. */
  readonly metadata: Partial<Record<(typeof METADATA_KEYS)[number], string>> & {
    readonly depends: readonly string[];
    readonly conflicts: readonly string[];
  };
  /** The content of apkg-version, for an .apk. */
  readonly formatVersion?: string;
  /** One for each port that config.json names, with the key that names it. */
  readonly ports: readonly { readonly port: number; readonly protocol?: 'tcp' | 'udp'; readonly key: string }[];
  /** The names of the hooks that it has, in the order in which ADM runs them. */
  readonly hooks: readonly string[];
  /** In bytes. `apk` is the file's size; `unpacked` is `control` and `payload` together. */
  readonly sizes: {
    readonly apk?: number;
    readonly unpacked: number;
    readonly control: number;
    readonly payload: number;
  };
  readonly counts: { readonly files: number; readonly folders: number; readonly links: number };
  readonly largestFiles: readonly SizedFile[];
}

const LARGEST_FILES_SHOWN = 10;
const PORT_KEYS = ['register.port', ...['port', 'http_port', 'https_port'].map((key) => `adm-desktop.app.${key}`)];

const textsAt = (pkg: Package, key: string): string[] =>
  items(configNode(pkg, ...key.split('.'))).flatMap((node) => scalarText(node) || []);

function portsOf(pkg: Package): Inspection['ports'] {
  return PORT_KEYS.flatMap((key) =>
    textsAt(pkg, key).flatMap((text) => {
      const [, letter, digits] = /^([TU]?)([1-9]\d{0,4})$/.exec(text.trim()) ?? [];
      if (!digits) return [];
      return { port: Number(digits), protocol: letter === 'T' ? 'tcp' : letter === 'U' ? 'udp' : undefined, key };
    }),
  );
}

const totalSize = (files: readonly FileEntry[]): number => files.reduce((total, { size }) => total + size, 0);

export function inspectionOf(pkg: Package): Inspection {
  const { tree, archive } = pkg;
  const folder = controlFolder(tree) ?? CONTROL;
  const unpacked = totalSize(tree.files);
  const control = totalSize(tree.files.filter(({ path }) => isWithin(path, folder)));
  const links = tree.entries.filter(({ kind }) => kind === 'link').length;
  return {
    metadata: {
      ...Object.fromEntries(METADATA_KEYS.map((key) => [key, generalText(pkg, key)])),
      depends: textsAt(pkg, 'general.depends'),
      conflicts: textsAt(pkg, 'general.conflicts'),
    },
    formatVersion: archive?.version.trim(),
    ports: portsOf(pkg),
    hooks: HOOKS.filter((hook) => controlEntry(tree, hook)),
    sizes: { apk: archive?.size, unpacked, control, payload: unpacked - control },
    counts: { files: tree.files.length, folders: tree.entries.length - tree.files.length - links, links },
    largestFiles: tree.files
      .toSorted((a, b) => b.size - a.size)
      .slice(0, LARGEST_FILES_SHOWN)
      .map(({ path, size }) => ({ path, size })),
  };
}
