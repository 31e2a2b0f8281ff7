// Compares what two versions of a package ship.
import { CONTROL } from '../../adm/layout';
import { configOf, generalText } from '../../analysis/config/document';
import { footprintOf } from '../../analysis/footprint';
import type { FootprintItem } from '../../analysis/footprint/item';
import { concealer, withoutNamedSecrets } from '../../analysis/secrets/concealer';
import { shellOf } from '../../analysis/shell/life-cycle';
import { manifestOfApk, manifestOfSource, type Manifest } from '../../apk/manifest';
import { controlFolder } from '../../package/control';
import type { JsonNode } from '../../support/json/node';
import { isWithin } from '../../support/paths';
import { decode } from '../../support/text';
import { openPackage, type OpenPackage } from '../open';
import { configChanges } from './config';
import { fileChanges } from './files';
import { hunksOf } from './lines';
import type { DiffSide, PackageDiff, ScriptChange } from './package-diff';

/** All that is kept of a side. What was read of an .apk is let go before the other is read. */
interface Version {
  readonly side: DiffSide;
  readonly config?: JsonNode;
  readonly footprint: readonly FootprintItem[];
  /** Under the names that they ship with. */
  readonly scripts: readonly string[];
  readonly conceal: (text: string) => string;
  readonly source?: OpenPackage['pkg'];
}

async function versionOf(given: string | OpenPackage): Promise<Version> {
  const { path, pkg } = typeof given === 'string' ? await openPackage(given) : given;
  const control = controlFolder(pkg.tree) ?? CONTROL;
  const scripts = [...shellOf(pkg).scripts.keys()].map((script) => script.path);
  return {
    side: { path, package: generalText(pkg, 'package'), version: generalText(pkg, 'version') },
    config: configOf(pkg)?.root,
    footprint: await footprintOf(pkg),
    scripts: scripts.map((script) => (isWithin(script, control) ? CONTROL + script.slice(control.length) : script)),
    conceal: await concealer(pkg),
    source: pkg.origin === 'apk' ? undefined : pkg,
  };
}

const manifestOf = ({ side, source }: Version, wanted: ReadonlySet<string>): Promise<Manifest> =>
  source ? manifestOfSource(source, wanted) : manifestOfApk(side.path, wanted);

function lacking(items: readonly FootprintItem[], others: readonly FootprintItem[]): FootprintItem[] {
  const keyOf = ({ kind, what, detail }: FootprintItem): string => JSON.stringify([kind, what, detail]);
  const known = new Set(others.map(keyOf));
  return items.filter((item) => !known.has(keyOf(item)));
}

const textIn = (manifest: Manifest, path: string): string =>
  decode(manifest.get(path)?.content ?? Buffer.alloc(0)).text;

/** Each side is the path of a source or an .apk, or a build that was read from one. Secrets are concealed. */
export async function diffPackages(from: string | OpenPackage, to: string | OpenPackage): Promise<PackageDiff> {
  const [old, now] = [await versionOf(from), await versionOf(to)];
  const conceal = (text: string): string => old.conceal(now.conceal(withoutNamedSecrets(text)));
  const scripts = new Set([...now.scripts, ...old.scripts]);
  const [before, after] = [await manifestOf(old, scripts), await manifestOf(now, scripts)];
  const files = fileChanges(before, after);
  const hooks = files.flatMap(({ path, change, size }): ScriptChange[] => {
    const hunks = size && scripts.has(path) ? hunksOf(textIn(before, path), textIn(after, path)) : [];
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
