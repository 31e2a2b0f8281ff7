import { inConfig } from '../../src/analysis/config/document';
import { registeredLinks } from '../../src/analysis/config/values';
import { homeOf } from '../../src/analysis/home';
import { isVendored } from '../../src/analysis/readable-files';
import { mayBeMadeByScripts } from '../../src/analysis/shell/queries';
import type { Fault, Rule } from '../../src/lint/rule';
import { parentOf } from '../../src/support/paths';
import { whereNamesDiffer } from '../../src/support/spelling';
import { quote } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { linkedInBin } from '../data/sample-scripts';

export const linkCase: Rule = {
  id: 'case/link',
  severity: 'error',
  summary: 'A soft link, or an entry of symbolic-link, matches a file only when case is ignored.',
  why: 'The link works on a Windows or Mac disk and leads nowhere on the NAS.',
  authority: guide('2.5'),
  about: 'place',
  examples: { wrong: linkedInBin('Notesd'), right: linkedInBin('notesd') },
  *check(pkg): Iterable<Fault> {
    const { tree } = pkg;
    const home = homeOf(pkg);
    const problem = (path: string, right: string): string =>
      `This link names ${quote(path)}, which leads nowhere on the NAS, ${whereNamesDiffer(path, right)}.`;
    for (const { folder, name, node } of registeredLinks(pkg)) {
      const right = tree.caseCorrection(`${folder}/${name}`);
      if (!right || mayBeMadeByScripts(pkg, `${home}/${folder}/${name}`)) continue;
      const text = right.startsWith(`${folder}/`) ? JSON.stringify(right.slice(folder.length + 1)) : undefined;
      yield {
        at: inConfig(pkg, node),
        problem: problem(`${folder}/${name}`, right),
        advice: text ? `Write ${text}.` : `The package has ${right}: rename its folder to ${folder}.`,
        fix: text ? { kind: 'replace', text } : undefined,
      };
    }
    for (const link of tree.entries.filter((entry) => entry.kind === 'link')) {
      const prefix = link.target.startsWith(`${home}/`) ? `${home}/` : '';
      const right = tree.caseCorrection(link.target.slice(prefix.length), prefix ? '' : parentOf(link.path));
      if (!right || isVendored(link.path)) continue;
      yield {
        at: { file: link.path },
        problem: problem(link.target, prefix + right),
        advice: `Point it at ${prefix}${right}.`,
      };
    }
  },
};
