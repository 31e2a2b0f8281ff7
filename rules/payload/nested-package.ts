import { CONFIG, CONTROL } from '../../src/adm/layout';
import { isVendored } from '../../src/analysis/readable-files';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { isPackage } from '../../src/package/source/discovery';
import { treeStore } from '../../src/package/source/tree-store';
import { distinctBy } from '../../src/support/collections';
import { nameOf, parentOf } from '../../src/support/paths';
import { quote } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { minimalConfig } from '../data/sample-files';
import { asFew } from './gathering';

const other: Example['files'] = { [`beta/${CONTROL}/${CONFIG}`]: minimalConfig() };

export const nestedPackage: Rule = {
  id: 'payload/nested-package',
  severity: 'warning',
  summary: "The payload holds another package's CONTROL.",
  why: 'That package is neither checked nor packed by itself: all of it ships inside this one, where ADM takes no notice of it.',
  authority: guide('3.1'),
  examples: {
    wrong: { files: other },
    right: { files: { ...other, 'asustor-apk.json': '{ "exclude": ["beta"] }\n' } },
  },
  check(pkg): Fault[] {
    const { tree, origin } = pkg;
    const store = treeStore(tree);
    const controls = tree.entries.filter(
      ({ kind, path }) => kind === 'folder' && nameOf(path).toUpperCase() === CONTROL && parentOf(path) !== '',
    );
    const nested = distinctBy(controls, ({ path }) => parentOf(path)).filter(
      ({ path }) => !isVendored(path) && isPackage(store, parentOf(path), store.list(parentOf(path))),
    );
    return asFew(pkg, nestedPackage.id, nested).map(([{ path }, others]) => ({
      at: { file: path },
      problem: `This is the CONTROL of another package, which ships inside this one and is not installed.${others}`,
      advice:
        origin === 'apk'
          ? 'Leave it out of the next build.'
          : `Add ${quote(parentOf(path))} to "exclude" in asustor-apk.json, and check and pack that folder by itself.`,
    }));
  },
};
