import { homeOf, pathText } from '../../../src/analysis/home';
import { lossesOf } from '../../../src/analysis/presence/losses';
import type { Copy } from '../../../src/analysis/presence/upgrade';
import { shellOf } from '../../../src/analysis/shell/life-cycle';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import { isWithin, nameOf, parentOf } from '../../../src/support/paths';
import { guide } from '../../data/authorities';
import { sh } from '../../data/sample-scripts';

const upgrading = (...restore: readonly string[]): Example => ({
  files: {
    'CONTROL/pre-install.sh': sh('if [ -d "$APKG_PKG_DIR/etc" ]; then cp -a "$APKG_PKG_DIR/etc" "$APKG_TEMP_DIR"; fi'),
    'CONTROL/post-install.sh': sh(...restore, 'echo Installed'),
  },
});

/** A first install has nothing to put back, and the new home may lack the folder. */
function restoring(pkg: Package, { path, from, unpacksIn }: Copy): string {
  const target = unpacksIn ?? parentOf(from);
  const [saved, folder] = [pathText(pkg, path).replace(/\*$/, '.'), pathText(pkg, target)];
  const isShipped = isWithin(homeOf(pkg), target) || target === '/' || shellOf(pkg).entryAt(target) !== undefined;
  const make = isShipped ? '' : `mkdir -p "${folder}" && `;
  // A copy under another name gets its own back, and must not land inside a folder that ships.
  const isRenamed = nameOf(path) !== nameOf(from) && !`${path}${from}`.includes('*');
  const inside = isRenamed && shellOf(pkg).entryAt(from)?.kind === 'folder' ? '/.' : '';
  const putBack = (source: string): string =>
    unpacksIn
      ? `tar -xf ${source} -C "${folder}"`
      : `cp -a ${source}${inside} "${isRenamed ? pathText(pkg, from) : `${folder}/`}"`;
  const copy = (source: string): string => `if [ -e ${source} ]; then ${make}${putBack(source)}; fi`;
  // The shell expands no wildcard inside quotes.
  const source = `"${saved}"`.replaceAll('*', '"*"').replaceAll('""', '');
  return saved.includes('*') ? `for saved in ${source}; do ${copy('"$saved"')}; done` : copy(source);
}

export const notRestored: Rule = {
  id: 'scripts/not-restored',
  severity: 'warning',
  summary: 'What is saved for an upgrade is not put back where it was, or it is saved too late or never.',
  why: '$APKG_TEMP_DIR lasts from pre-install.sh to post-install.sh, and the old home is removed between the two. A copy to a shared folder may be a backup for the user, and is accepted.',
  authority: guide('4.1'),
  examples: {
    wrong: upgrading(),
    right: upgrading('if [ -d "$APKG_TEMP_DIR/etc" ]; then cp -a "$APKG_TEMP_DIR/etc" "$APKG_PKG_DIR"; fi'),
  },
  async *check(pkg): AsyncIterable<Fault> {
    const { notRestored = [], nested = [], neverSaved = [], soughtLate = [] } = await lossesOf(pkg);
    const text = (path: string): string => pathText(pkg, path);
    yield* notRestored.map((copy) => ({
      at: copy.arg.at,
      problem: `${text(copy.from)} is saved as ${text(copy.path)}, and post-install.sh never puts it back, so an upgrade loses it.`,
      advice: `In post-install.sh, ${copy.unpacksIn ? 'unpack it' : 'copy it back'} when it is there:\n${restoring(pkg, copy)}`,
    }));
    yield* nested.map(({ path, from, arg }) => ({
      at: arg.at,
      problem: `The package ships ${text(parentOf(path))}, so the saved folder lands inside it, as ${text(path)}, where the app does not look.`,
      advice: `Copy what it holds:\ncp -a "${text(from)}/." "${text(parentOf(path))}/"`,
    }));
    yield* soughtLate.map(({ from, arg }) => ({
      at: arg.at,
      problem: `${text(from)} is not there: an upgrade removes the old home before post-install.sh runs, and the new home does not have it.`,
      advice:
        'Copy it in pre-install.sh, while the old home is there. $APKG_TEMP_DIR keeps a copy until post-install.sh.',
    }));
    yield* neverSaved.map(({ from, arg }) => ({
      at: arg.at,
      problem: `This puts back ${text(from)}, but no hook saves anything there before the old home is removed.`,
      advice: 'Copy it to $APKG_TEMP_DIR in pre-install.sh.',
    }));
  },
};
