// Names what the upload of a folder lost.
import { count } from '../../support/wording';
import type { Losses } from '../report';
import { element, type Child } from './dom';

const MOST_NAMED = 20;

function named(lead: string, paths: readonly string[]): Child[] {
  if (paths.length === 0) return [];
  const items = paths.slice(0, MOST_NAMED).map((path) => element('li', '', element('code', '', path)));
  const rest =
    paths.length > MOST_NAMED && element('li', '', `and ${count(paths.length - MOST_NAMED, 'more', 'more')}`);
  return [element('p', '', lead), element('ul', '', ...items, rest)];
}

export function lossesView({ runBits, links }: Losses): HTMLElement {
  return element(
    'div',
    `losses ${runBits.length + links.length > 0 ? 'warning' : 'quiet'}`,
    element('p', '', 'A browser sends no run bits, soft links or empty folders. To keep them, drop a .tar.gz.'),
    ...named('These programs and scripts now have no run bit:', runBits),
    ...named('These links to libraries are missing, and any other link is too:', links),
  );
}
