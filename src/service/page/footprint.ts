// What a package does to a NAS, the gravest first.
import type { FootprintItem, FootprintKind } from '../../analysis/footprint/item';
import { count } from '../../support/wording';
import type { Details } from '../report';
import { element, type Child } from './dom';

/** Thousands of rows would freeze the page. */
const MOST_OF_A_KIND = 100;

const LABELS: Readonly<Record<FootprintKind, string>> = {
  privilege: 'Privileges',
  account: 'Accounts',
  cron: 'Cron jobs',
  path: 'Outside its folder',
  mount: 'Container mounts',
  port: 'Ports',
  process: 'Processes',
  download: 'Downloads',
  image: 'Images',
  service: 'Services',
  share: 'Shared folders',
  app: 'Needs the apps',
  unknown: 'Not known',
};

function itemView({ what, detail, file, line }: FootprintItem): HTMLElement {
  return element(
    'li',
    '',
    element('span', '', element('code', '', what), detail && element('span', 'quiet', ` ${detail}`)),
    element('code', 'quiet', line === undefined ? file : `${file}:${line}`),
  );
}

function kindView(kind: FootprintKind, all: readonly FootprintItem[]): HTMLElement {
  const items = all.filter((item) => item.kind === kind);
  const rest = items.length - MOST_OF_A_KIND;
  const more = rest > 0 && element('li', 'quiet', `And ${count(rest, 'more', 'more')}, which "inspect" lists.`);
  const rows = element('ul', '', ...items.slice(0, MOST_OF_A_KIND).map(itemView), more);
  return element('div', 'kind', element('h4', '', LABELS[kind]), rows);
}

export function footprintView({ footprint, origin }: Details): Child {
  if (!footprint) return undefined;
  const kinds = [...new Set(footprint.map(({ kind }) => kind))];
  const scope =
    origin === 'config'
      ? 'From config.json alone. The hooks may do more.'
      : 'Read from config.json and the hooks. What a program does once it runs is not listed.';
  return element(
    'section',
    'footprint',
    element('h3', '', 'What it does to a NAS'),
    ...kinds.map((kind) => kindView(kind, footprint)),
    element('p', 'quiet', kinds.length === 0 && 'Nothing was found beyond its own folder. ', scope),
  );
}
