import { pathText } from '../../../src/analysis/home';
import { lossesOf } from '../../../src/analysis/presence/losses';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { count } from '../../../src/support/wording';
import { guide } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

const VERBS = { create: 'makes', link: 'makes', edit: 'changes', attributes: 'sets the owner or mode of' } as const;

const linkingOn = (statuses: string): Example =>
  postInstall('case "$APKG_PKG_STATUS" in', `  ${statuses}) ln -s /share/Notes "$APKG_PKG_DIR/data" ;;`, 'esac');

export const installOnly: Rule = {
  id: 'scripts/install-only',
  severity: 'warning',
  summary: "post-install.sh sets up the app's home on a first install, and not on an upgrade.",
  why: 'An upgrade removes the old home and unpacks a new one, so what was done to the old one is gone. What the upgrade puts back from a saved copy, or each start makes again, is accepted.',
  authority: guide('4.1'),
  about: 'place',
  examples: { wrong: linkingOn('install'), right: linkingOn('install|upgrade') },
  async *check(pkg): AsyncIterable<Fault> {
    const { notRepeated: lost = [] } = await lossesOf(pkg);
    const [first] = lost;
    if (!first) return;
    const others = new Set(lost.map(({ path }) => path)).size - 1;
    yield {
      at: first.arg.at,
      problem: `Only a first install ${VERBS[first.type]} ${pathText(pkg, first.path)}${others > 0 ? ` (and ${count(others, 'more path')})` : ''}. An upgrade starts from a new home, so after one this is undone.`,
      advice: 'Do it whatever $APKG_PKG_STATUS is, or save the result in pre-install.sh and put it back.',
    };
  },
};
