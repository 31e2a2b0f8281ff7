// What a package does to a NAS, as a list. It only selects and words facts that other analyses found.
import { linesAt } from '../../package/file-text';
import { fact, type Package } from '../../package/package';
import { distinctBy, groupBy } from '../../support/collections';
import { clip } from '../../support/wording';
import { concealer, withoutNamedSecrets } from '../secrets/concealer';
import { isKnown, mayEqual, shown } from '../shell/values/value';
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

async function readEvidence(pkg: Package): Promise<Evidence[]> {
  const parts = [accounts, cronJobs, paths, processes, downloads, services];
  const fromScripts = parts.flatMap((part) => [...part(pkg, hookEffects(pkg))]);
  return [...declared(pkg), ...fromScripts, ...(await containers(pkg)), ...gaps(pkg)];
}

/** What was read comes first, since it has the better place. A value that is partly known is seen in any that fits it. */
async function evidenceOf(pkg: Package): Promise<(Evidence & { readonly isSeen: boolean })[]> {
  const read = await readEvidence(pkg);
  const seen = pkg.rehearsal ? (await import('./seen')).seenEvidence(pkg) : [];
  const all = withSynonymsJoined([...read, ...distinctBy(seen, partKey)]);
  const seenByKind = groupBy(all.slice(read.length), ({ kind }) => kind);
  const seenParts = new Set(all.slice(read.length).map(partKey));
  const isSeen = (one: Evidence): boolean =>
    seenParts.has(partKey(one)) ||
    (!isKnown(one.what) && seenByKind.get(one.kind)?.some(({ what }) => mayEqual(one.what, what)) === true);
  return distinctBy(all, partKey).map((one) => ({ ...one, isSeen: isSeen(one) }));
}

export const partKey = ({ kind, what, detail }: Omit<Evidence, 'at'>): string => JSON.stringify([kind, what, detail]);

/** One item for each thing that is done with a path, a port and so on, at its first place. Secrets are concealed. */
export const footprintParts = fact(async (pkg): Promise<FootprintItem[]> => {
  if (pkg.archive?.failure) return [];
  const evidence = await evidenceOf(pkg);
  const conceal = await concealer(pkg, new Set(evidence.map(({ at }) => at.file)));
  const worded = (text: string): string =>
    clip(conceal(withoutNamedSecrets(shown(text.trim().replace(/\s+/g, ' ')))), LONGEST_TEXT);

  return evidence.map(({ kind, what, detail, at, isSeen }) => ({
    kind,
    what: worded(what),
    detail: detail && worded(detail),
    file: pkg.tree.sourceOf(at.file),
    line: at.start === undefined ? undefined : linesAt(pkg, at.file).position(at.start).line,
    seen: isSeen,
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
