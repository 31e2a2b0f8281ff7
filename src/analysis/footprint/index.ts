// What a package does to a NAS, as a list. It only selects and words facts that other analyses found.
import { fact } from '../../package/fact';
import { textAt } from '../../package/file-text';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import { distinctBy, groupBy } from '../../support/collections';
import { Lines } from '../../support/lines';
import { clip } from '../../support/wording';
import { concealer, withoutNamedSecrets } from '../secrets/concealer';
import { shown } from '../shell/values/value';
import { containers } from './containers';
import { cronJobs } from './cron';
import { declared } from './declared';
import { hookEffects } from './facts';
import { gaps } from './gaps';
import { FOOTPRINT_KINDS, type Evidence, type FootprintItem } from './item';
import { paths } from './paths';
import { processes } from './processes';
import { accounts, downloads, services } from './system';

const LONGEST_TEXT = 300;

const keyOf = ({ kind, what }: Pick<Evidence, 'kind' | 'what'>): string => `${kind} ${shown(what)}`;

function lineFinder(pkg: Package): (at: Place) => number | undefined {
  const byFile = new Map<string, Lines>();
  return ({ file, start }) => {
    if (start === undefined) return undefined;
    const lines = byFile.get(file) ?? new Lines(textAt(pkg, file));
    byFile.set(file, lines);
    return lines.position(start).line;
  };
}

/** A port with no protocol stands for both, and an image with no tag is the latest. */
function withSynonymsJoined(evidence: readonly Evidence[]): Evidence[] {
  const known = new Set(evidence.map(keyOf));
  return evidence.map((one) => {
    const { kind, what } = one;
    const synonym = {
      ...one,
      what: kind === 'port' ? what.replace(/\/.*/, '') : kind === 'image' ? `${what}:latest` : what,
    };
    return known.has(keyOf(synonym)) ? synonym : one;
  });
}

async function evidenceOf(pkg: Package): Promise<Evidence[]> {
  const fromScripts = [accounts, cronJobs, paths, processes, downloads, services].flatMap((part) => [
    ...part(pkg, hookEffects(pkg)),
  ]);
  return withSynonymsJoined([...declared(pkg), ...fromScripts, ...(await containers(pkg)), ...gaps(pkg)]);
}

export const partKey = ({ kind, what, detail }: Omit<Evidence, 'at'>): string => JSON.stringify([kind, what, detail]);

/** One item for each thing that is done with a path, a port and so on, at its first place. Secrets are concealed. */
export const footprintParts = fact(async (pkg): Promise<FootprintItem[]> => {
  if (pkg.archive?.failure) return [];
  const evidence = distinctBy(await evidenceOf(pkg), partKey);
  const conceal = await concealer(pkg, new Set(evidence.map(({ at }) => at.file)));
  const worded = (text: string): string =>
    clip(conceal(withoutNamedSecrets(shown(text.trim().replace(/\s+/g, ' ')))), LONGEST_TEXT);
  const lineOf = lineFinder(pkg);
  return evidence.map(({ kind, what, detail, at }) => ({
    kind,
    what: worded(what),
    detail: detail && worded(detail),
    file: pkg.tree.sourceOf(at.file),
    line: lineOf(at),
    seen: false,
  }));
});

/** One item for each path, port and so on, with the gravest kind first. */
export function joined(parts: readonly FootprintItem[]): FootprintItem[] {
  const items = [...groupBy(parts, keyOf).values()].map((group) => ({
    ...group[0],
    detail: [...new Set(group.flatMap(({ detail }) => detail ?? []))].join(', ') || undefined,
    seen: group.some(({ seen }) => seen),
  }));
  return FOOTPRINT_KINDS.flatMap((kind) => items.filter((item) => item.kind === kind));
}

export const footprintOf = async (pkg: Package): Promise<FootprintItem[]> => joined(await footprintParts(pkg));
