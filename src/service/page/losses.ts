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

/** Chromium's dialog skips a soft link to a folder, and with it the folder itself if it meets the link first. */
const LEFT_OUT_BY_DIALOG =
  '"Choose a folder" can leave out, with no trace, every file of a folder that a soft link leads to. If the package has such a link, do not use this result.';

export function lossesView({ runBits, links }: Losses, isChosen: boolean): HTMLElement {
  return element(
    'div',
    `losses ${isChosen || runBits.length + links.length > 0 ? 'warning' : 'quiet'}`,
    isChosen && element('p', '', element('strong', '', 'Files may be missing. '), LEFT_OUT_BY_DIALOG),
    element('p', '', 'A browser sends no run bits, soft links or empty folders. To keep everything, drop a .tar.gz.'),
    ...named('These programs and scripts now have no run bit:', runBits),
    ...named('These links to libraries are missing, and any other link is too:', links),
  );
}
