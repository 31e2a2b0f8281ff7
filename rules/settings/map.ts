import { ARCHITECTURES } from '../../src/adm/processors';
import { generalText } from '../../src/analysis/config/document';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { placeInSettings } from '../../src/package/place';
import type { MapFault } from '../../src/package/source/placing';
import { ARCHITECTURE_MARK, filledIn } from '../../src/settings/settings';
import { childOf, isWithin } from '../../src/support/paths';
import { list, nearest, quote } from '../../src/support/wording';
import { OWN_SETTINGS } from '../data/authorities';
import { FETCH_SUBMODULES } from '../data/checkout';

type Missing = Extract<MapFault, { kind: 'missing' }>;

function adviceForMissing({ mapping, from, folder, name, siblings }: Missing, architecture?: string): string {
  if (from.includes('*')) return '"from" is a path and no glob: name the folder, and use "exclude" for what is in it.';
  const paths = siblings.map((sibling) => childOf(folder, sibling));
  const isThere = (one: string): boolean => paths.some((path) => isWithin(filledIn(mapping.from, one), path));
  const others = mapping.from.includes(ARCHITECTURE_MARK) ? ARCHITECTURES.filter(isThere) : [];
  if (others.length > 0) {
    const forOthers = list(others, 'or');
    return architecture === 'any'
      ? `Give the architecture to build, ${forOthers}, with --architecture or in config.json.`
      : `Build it before this step, or pack for ${forOthers} alone.`;
  }
  const meant = nearest(name, siblings);
  return `Build it before this step, or correct the path${meant ? `: there is ${quote(childOf(folder, meant))}` : ''}.`;
}

function wordsFor(fault: MapFault, architecture?: string): Omit<Fault, 'at'> {
  const from = quote(fault.from);
  switch (fault.kind) {
    case 'missing':
      return {
        problem: `${from} does not exist, from this file's folder, so the package would ship without it.`,
        advice: adviceForMissing(fault, architecture),
      };
    case 'unfetched':
      return {
        problem: `${from} is in the submodule ${quote(fault.path)}, which was not fetched, so the package would ship without it.`,
        advice: FETCH_SUBMODULES,
      };
    case 'link':
      return {
        problem: `${quote(fault.path)} is a soft link, which "map" never follows, so the package would ship without ${from}.`,
        advice: "Name the file or folder itself. It must be inside this file's folder.",
      };
    case 'clash':
      return {
        problem: `${from} cannot be placed: ${quote(fault.path)} would be both a folder and a file or link.`,
        advice: 'Give "to" the whole path in the package, or leave out what has that name now.',
      };
    case 'excluded':
      return {
        severity: 'warning',
        problem: `"exclude" leaves out ${quote(fault.path)}, so nothing of ${from} ships.`,
        advice: 'Narrow that pattern: it also applies to the names that "map" gives. "include" does not.',
      };
  }
}

const mapping = (from: string): Example => ({
  files: {
    'build/notes.conf': 'port = 39876\n',
    'asustor-apk.json': `{ "map": [{ "from": "${from}", "to": "etc/notes.conf" }] }\n`,
  },
});

export const map: Rule = {
  id: 'settings/map',
  severity: 'error',
  summary: 'An entry of map places nothing in this build.',
  why: 'Its "from" is missing, leads through a soft link, or meets a folder where it is a file. The package would ship without it. Where "exclude" leaves out all of it, this is a warning.',
  authority: OWN_SETTINGS,
  examples: { wrong: mapping('biuld/notes.conf'), right: mapping('build/notes.conf') },
  check: (pkg): Fault[] =>
    (pkg.staging?.mapFaults ?? []).map((fault) => ({
      at: placeInSettings(fault.mapping),
      ...wordsFor(fault, generalText(pkg, 'architecture')),
    })),
};
