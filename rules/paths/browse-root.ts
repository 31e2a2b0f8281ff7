import { CODE_NAMES, rootsInCode } from '../../src/analysis/code/code-roots';
import { FILE_MANAGER, rootsOutsideVolumes, type BrowseRoot } from '../../src/analysis/code/roots';
import { rootsInSettings, SETTINGS_NAMES } from '../../src/analysis/code/settings-roots';
import { searchSources } from '../../src/analysis/code/sources';
import { flagsOf, isStockServer, ownCommands, type Flag } from '../../src/analysis/programs';
import { effectsOf } from '../../src/analysis/shell/life-cycle';
import { verbatim } from '../../src/analysis/shell/values/document';
import { isKnown } from '../../src/analysis/shell/values/value';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { clip } from '../../src/support/wording';
import { guide } from '../data/authorities';

const PICKS_ROOT = /^(r|root|dir|directory|path|h|t|d)$/;

function rootsInFlags(pkg: Package): BrowseRoot[] {
  return ownCommands(pkg).flatMap((command) => {
    const isFileServer = FILE_MANAGER.test(command.name) || isStockServer(command);
    const isRoot = ({ name, arg: { value } }: Flag): boolean => {
      const setting = isFileServer && PICKS_ROOT.test(name) ? 'root' : name;
      return isKnown(value) && rootsOutsideVolumes(setting, value, () => isFileServer || name === 'root');
    };
    return flagsOf(command).flatMap((flag) => (isRoot(flag) ? { path: flag.arg.value, at: flag.arg.at } : []));
  });
}

async function rootsOf(pkg: Package): Promise<BrowseRoot[]> {
  const roots = [
    rootsInFlags(pkg),
    await searchSources(pkg.tree, SETTINGS_NAMES, ({ path, text }) => rootsInSettings(path, verbatim(text, path))),
  ];
  for (const { path, content } of effectsOf(pkg, 'create')) {
    if (content && SETTINGS_NAMES.test(path)) roots.push(rootsInSettings(path, content));
  }
  roots.push(await searchSources(pkg.tree, CODE_NAMES, rootsInCode));
  return roots.flat();
}

const listing = (folder: string): Example => ({
  files: { 'www/index.php': `<?php\necho json_encode(scandir('${folder}'));\n` },
});

export const browseRoot: Rule = {
  id: 'paths/browse-root',
  severity: 'warning',
  summary: 'Something that lets users browse or choose folders starts outside the data volumes.',
  why: "Users may pick folders from /volume1 and on alone; the rest is the system's. The rule reads folder listings and file managers in the package's own PHP, Python and JavaScript, roots in settings files, and the flags of its programs. It sees literal paths, not ones that are put together at run time. Vendored and minified files, and those over 2 MiB, are taken to be others' code.",
  authority: guide('2.1, guideline 3'),
  examples: { wrong: listing('/'), right: listing('/share') },
  async *check(pkg): AsyncIterable<Fault> {
    for (const { path, at } of await rootsOf(pkg)) {
      const what =
        path === undefined ? 'whatever folder the request names' : `${clip(path)}, which is outside the data volumes`;
      yield {
        at,
        problem: `This lets users browse ${what}. App Central's review allows them to choose from /volume1 and on alone.`,
        advice:
          'Root it in a data volume or a shared folder, such as /volume1 or /share, and refuse paths that lead out of that.',
      };
    }
  },
};
