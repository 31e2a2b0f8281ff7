import { isSystemFolder, shareRootOf } from '../../src/adm/folders';
import { pathText } from '../../src/analysis/home';
import { effectsOf, shellOf } from '../../src/analysis/shell/life-cycle';
import { atWorst, isKnown, UNSET, WILDCARD } from '../../src/analysis/shell/values/value';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { distinctBy } from '../../src/support/collections';
import { isWithin, nameOf, parentOf } from '../../src/support/paths';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const withoutGlob = (path: string): string => path.replace(new RegExp(`(/\\.?${WILDCARD}+|/)+$`), '') || '/';

function whatIsLost(pkg: Package, path: string): string | undefined {
  const folder = withoutGlob(path);
  if (!isKnown(folder)) return undefined;
  if (folder === '/') return 'everything on the NAS';
  if (/^\/(share|home|volume\d+)$/.test(folder)) return `all the users' data in ${folder}`;
  if (folder === shareRootOf(folder) && !nameOf(folder).startsWith('.'))
    return `the whole shared folder ${pathText(pkg, folder)}, with the user's files`;
  const isSystem =
    (isSystemFolder(folder) && !isWithin(parentOf(folder), '/volume0')) ||
    /^\/(opt|tmp|var\/(log|run|lib)|usr\/local\/www)$/.test(folder);
  return isSystem ? `the system's folder ${folder}` : undefined;
}

export const unsafeRemoval: Rule = {
  id: 'scripts/unsafe-removal',
  severity: 'warning',
  summary: 'A script removes a system folder or a whole share, or would if a variable were empty.',
  why: 'Hooks run as root. A variable counts as possibly empty when nothing sets it, or when it holds the output of a command and is never tested.',
  authority: PUBLIC_PACKAGES,
  about: 'place',
  examples: {
    wrong: postInstall('rm -rf "$CACHE_DIR"/*'),
    right: postInstall('CACHE_DIR=/share/Notes/cache', 'rm -rf "${CACHE_DIR:?}"/*'),
  },
  *check(pkg): Iterable<Fault> {
    const removals = effectsOf(pkg, 'remove').filter(({ recursive }) => recursive);
    // A folder that is emptied in several steps is one fault.
    for (const { path, arg } of distinctBy(
      removals,
      (one) =>
        `${one.arg.at.file} ${withoutGlob(one.path)} ${isKnown(withoutGlob(one.path)) ? '' : String(one.arg.at.start)}`,
    )) {
      const worst = atWorst(arg.value);
      const outright = whatIsLost(pkg, path);
      const ifEmpty =
        worst !== arg.value && worst.startsWith('/') && shellOf(pkg).isComplete ? whatIsLost(pkg, worst) : undefined;
      if (outright) {
        yield {
          at: arg.at,
          problem: `This removes ${outright}, as root.`,
          advice: 'Remove only what the app itself made there, and leave the user’s data to the user.',
        };
      } else if (ifEmpty) {
        const cause = arg.value.includes(UNSET)
          ? 'Nothing sets a variable in this path, so this removes'
          : 'A part of this path may be empty, and then this removes';
        yield {
          at: arg.at,
          problem: `${cause} ${ifEmpty}, as root.`,
          advice: 'Set the variable, and write it as ${NAME:?} so that the script stops when it is empty.',
        };
      }
    }
  },
};
