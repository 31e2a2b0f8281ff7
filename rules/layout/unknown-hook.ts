import { distance } from 'fastest-levenshtein';
import type { SyntaxNode } from 'unbash';
import { CONTROL_NAMES } from '../../src/adm/layout';
import { HOOKS } from '../../src/adm/life-cycle';
import { shellOf } from '../../src/analysis/shell/life-cycle';
import type { Fault, Rule } from '../../src/lint/rule';
import { controlEntry, controlFolder } from '../../src/package/control';
import { nameOf } from '../../src/support/paths';
import { list, nearest } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { sh } from '../data/sample-scripts';

/** What other package formats call the hooks, without signs or an ending. */
const OTHER_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(pre|before)(inst(all)?|upgrade|update)$/, 'pre-install.sh'],
  [/^((post|after)(inst(all)?|upgrade|update)|install|upgrade)$/, 'post-install.sh'],
  [/^((pre|before)(rm|remove|uninst(all)?)|uninstall)$/, 'pre-uninstall.sh'],
  [/^(post|after)(rm|remove|uninst(all)?)$/, 'post-uninstall.sh'],
  [/^(startstop(status)?|start|stop|init|service)$/, 'start-stop.sh'],
];

function hookMeantBy(name: string): string | undefined {
  const stem = name.toLowerCase().replace(/\.(sh|bash|sh\.txt|sh\.sh)$/, '');
  if (stem.includes('.')) return undefined;
  const word = stem.replace(/[^a-z]/g, '');
  const misspelt = nearest(`${stem}.sh`, HOOKS);
  const isClose = misspelt !== undefined && distance(misspelt, `${stem}.sh`) <= 2;
  return OTHER_NAMES.find(([names]) => names.test(word))?.[1] ?? (isClose ? misspelt : undefined);
}

export const unknownHook: Rule = {
  id: 'layout/unknown-hook',
  severity: 'warning',
  summary: 'A script is named like a hook, but ADM never runs it.',
  why: `ADM runs ${list(HOOKS, 'and')} from CONTROL, and nothing else. A script that another one names is accepted.`,
  authority: guide('3.1.1'),
  about: 'file',
  examples: {
    wrong: { files: { 'CONTROL/pre-remove.sh': sh('echo "Removing Notes"') } },
    right: { files: { 'CONTROL/pre-uninstall.sh': sh('echo "Removing Notes"') } },
  },
  *check(pkg): Iterable<Fault> {
    const { tree } = pkg;
    const control = controlFolder(tree);
    if (control === undefined) return;
    const reached = [...shellOf(pkg).scripts].filter(([, { isReached }]) => isReached).map(([script]) => script);
    const mentions = (node: SyntaxNode, path: string): boolean =>
      (node.type === 'Word' || node.type === 'HereDocBody') && node.text.includes(`/${nameOf(path)}`);
    const isUsed = (path: string): boolean =>
      reached.some((script) => script.path === path || script.nodes.some((node) => mentions(node, path)));
    for (const { path, kind } of tree.children(control)) {
      const hook =
        kind === 'folder' || CONTROL_NAMES.includes(nameOf(path).toLowerCase()) ? undefined : hookMeantBy(nameOf(path));
      if (!hook || isUsed(path)) continue;
      yield {
        at: { file: path },
        problem: `ADM never runs ${nameOf(path)}: it is not the name of a hook, and no hook calls it.`,
        advice: controlEntry(tree, hook) ? `Call it from ${hook}, or remove it.` : `Rename it to ${hook}.`,
      };
    }
    for (const hook of HOOKS.filter((name) => tree.get(name) && !controlEntry(tree, name) && !isUsed(name))) {
      yield {
        at: { file: hook },
        problem: `ADM never runs ${hook} from here: it looks for hooks in CONTROL alone.`,
        advice: 'Move it into CONTROL.',
      };
    }
  },
};
