// Lists what packing would write, and writes nothing.
import { apkName, identityOf } from '../analysis/config/identity';
import { CONTROL } from '../adm/layout';
import type { Account } from '../adm/accounts';
import { shipmentOf, type ShippedEntry } from '../apk/write/shipment';
import type { Package } from '../package/package';
import { whyLeftOut } from '../package/staging';
import { childOf } from '../support/paths';
import type { Contents, ListedEntry, PackageResult } from './result';

const accountText = ({ id, name }: Account): string => name || String(id);

function listed({ name, content, mode, owner, group }: ShippedEntry, folder: string): ListedEntry {
  return {
    path: name === '' ? folder : childOf(folder, name),
    kind: content.kind,
    mode: mode.toString(8).padStart(3, '0'),
    owner: accountText(owner),
    group: accountText(group),
    size: content.kind === 'file' ? content.size : 0,
    target: content.kind === 'link' ? content.target : undefined,
    source: content.kind === 'folder' ? undefined : content.source,
  };
}

function contentsOf(build: Package): Contents {
  const { control, payload } = shipmentOf(build);
  const identity = identityOf(build);
  return {
    fileName: identity && apkName(identity),
    entries: [...control.map((entry) => listed(entry, CONTROL)), ...payload.slice(1).map((entry) => listed(entry, ''))],
    leftOut: build.leftOut.map((path) => ({ path, reason: whyLeftOut(build, path) })),
  };
}

/** A package that fails is listed too, since the list often shows why. */
export function dryRun(results: readonly PackageResult[]): PackageResult[] {
  return results.map((result) => ({
    ...result,
    contents: result.builds
      .filter(({ origin, tree }) => origin === 'source' && tree.entries.length > 0)
      .map(contentsOf),
  }));
}
