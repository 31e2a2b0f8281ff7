// Compares what two versions of a package ship.
import { CONTROL } from '../../adm/layout';
import { configOf, generalText } from '../../analysis/config/document';
import { footprintParts, joined, partKey } from '../../analysis/footprint';
import type { FootprintItem } from '../../analysis/footprint/item';
import { concealer, withoutNamedSecrets } from '../../analysis/secrets/concealer';
import { walkedScripts } from '../../analysis/shell/life-cycle';
import { manifestOf, type Manifest } from '../../apk/manifest';
import { withApkOnDemand } from '../../apk/read/on-demand';
import { controlFolder } from '../../package/control';
import { textOf } from '../../package/file-text';
import type { JsonNode } from '../../support/json/node';
import { PARSED_FILE_BYTES } from '../../support/limits';
import { isWithin } from '../../support/paths';
import { openSource, type OpenPackage } from '../open';
import { configChanges } from './config';
import { fileChanges } from './files';
import { hunksOf } from './lines';
import type { DiffSide, PackageDiff, ScriptChange } from './package-diff';

/** All that is kept of a side. */
interface Version {
  readonly side: DiffSide;
  readonly config?: JsonNode;
  readonly footprint: readonly FootprintItem[];
  /** The scripts' texts, under the names that they ship with. */
  readonly texts: ReadonlyMap<string, string>;
  readonly conceal: (text: string) => string;
  readonly manifest: Manifest;
}

/** `alsoShown` are more files whose lines may be shown. */
async function versionOf({ path, pkg }: OpenPackage, alsoShown: readonly string[]): Promise<Version> {
  const { tree } = pkg;
  const control = controlFolder(tree) ?? CONTROL;
  const shippedAs = (file: string): string => (isWithin(file, control) ? CONTROL + file.slice(control.length) : file);
  const paths = [...alsoShown, ...walkedScripts(pkg).map((script) => script.path)];
  const files = paths.flatMap((one) => tree.file(one) ?? []).filter(({ size }) => size <= PARSED_FILE_BYTES);
  return {
    side: { path, package: generalText(pkg, 'package'), version: generalText(pkg, 'version') },
    config: configOf(pkg)?.root,
    footprint: await footprintParts(pkg),
    texts: new Map(files.map((file) => [shippedAs(file.path), textOf(tree, file).text])),
    conceal: await concealer(pkg, paths),
    manifest: manifestOf(pkg),
  };
}

async function readVersion(given: string | OpenPackage, alsoShown: readonly string[] = []): Promise<Version> {
  const path = typeof given === 'string' ? given : given.path;
  const opened = typeof given === 'string' ? await openSource(given) : given;
  if (opened && !opened.pkg.archive) return versionOf(opened, alsoShown);
  return withApkOnDemand(path, (pkg) => versionOf({ path, pkg }, alsoShown));
}

function lacking(parts: readonly FootprintItem[], others: readonly FootprintItem[]): FootprintItem[] {
  const known = new Set(others.map(partKey));
  return joined(parts.filter((part) => !known.has(partKey(part))));
}

/** Each side is the path of a source or an .apk, or a build that was read from one. Secrets are concealed. */
export async function diffPackages(from: string | OpenPackage, to: string | OpenPackage): Promise<PackageDiff> {
  const now = await readVersion(to);
  const old = await readVersion(from, [...now.texts.keys()]);
  const conceal = (text: string): string => old.conceal(now.conceal(withoutNamedSecrets(text)));
  const files = fileChanges(old.manifest, now.manifest);
  const hooks = files.flatMap(({ path, change, size }): ScriptChange[] => {
    const isScript = (change === 'removed' ? old : now).texts.has(path);
    const hunks = size && isScript ? hunksOf(old.texts.get(path) ?? '', now.texts.get(path) ?? '') : [];
    const shown = hunks.map((hunk) => ({
      ...hunk,
      lines: hunk.lines.map((line) => line.charAt(0) + conceal(line.slice(1))),
    }));
    return shown.length > 0 ? [{ path, change, hunks: shown }] : [];
  });
  return {
    old: old.side,
    new: now.side,
    config: configChanges(old.config, now.config, conceal),
    footprint: { added: lacking(now.footprint, old.footprint), removed: lacking(old.footprint, now.footprint) },
    hooks,
    files,
  };
}
