// What a package does to a NAS, as a list. It only selects and words facts that other analyses found.
import { fact } from '../../package/fact';
import { textAt } from '../../package/file-text';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import { groupBy } from '../../support/collections';
import { Lines } from '../../support/lines';
import { clip } from '../../support/wording';
import { concealer, withoutNamedSecrets } from '../secrets/concealer';
import { shown } from '../shell/values/value';
import { containers } from './containers';
import { cronJobs } from './cron';
import { declared } from './declared';
import { FOOTPRINT_KINDS, type Evidence, type FootprintItem } from './item';
import { paths } from './paths';
import { accounts, downloads, processes, services, unfollowed } from './programs';

const LONGEST_TEXT = 300;

function lineFinder(pkg: Package): (at: Place) => number | undefined {
  const byFile = new Map<string, Lines>();
  return ({ file, start }) => {
    if (start === undefined) return undefined;
    const lines = byFile.get(file) ?? new Lines(textAt(pkg, file));
    byFile.set(file, lines);
    return lines.position(start).line;
  };
}

/** A port that is registered with no protocol stands for both. */
function withPortsJoined(evidence: readonly Evidence[]): Evidence[] {
  const ports = new Set(evidence.filter(({ kind }) => kind === 'port').map(({ what }) => what));
  return evidence.map((one) => {
    const [number = ''] = one.what.split('/');
    return one.kind === 'port' && ports.has(number) ? { ...one, what: number } : one;
  });
}

async function evidenceOf(pkg: Package): Promise<Evidence[]> {
  const fromScripts = [accounts, cronJobs, paths, processes, downloads, services].flatMap((part) => [...part(pkg)]);
  return withPortsJoined([...declared(pkg), ...fromScripts, ...(await containers(pkg)), ...unfollowed(pkg)]);
}

/** The gravest kind first. Each thing is listed once, at the first place that leads to it. Secrets are concealed. */
export const footprintOf = fact(async (pkg): Promise<FootprintItem[]> => {
  if (pkg.archive?.failure) return [];
  const evidence = await evidenceOf(pkg);
  const conceal = await concealer(pkg, new Set(evidence.map(({ at }) => at.file)));
  const worded = (text: string): string => clip(conceal(withoutNamedSecrets(shown(text))), LONGEST_TEXT);
  const lineOf = lineFinder(pkg);
  const groups = [...groupBy(evidence, ({ kind, what }) => `${kind} ${shown(what)}`).values()];
  const items = groups.map((group): FootprintItem => {
    const [{ kind, what, at }] = group;
    const detail = [...new Set(group.flatMap((one) => one.detail ?? []))].join(', ');
    const file = pkg.tree.sourceOf(at.file);
    return { kind, what: worded(what), detail: worded(detail) || undefined, file, line: lineOf(at), seen: false };
  });
  return FOOTPRINT_KINDS.flatMap((kind) => items.filter((item) => item.kind === kind));
});
