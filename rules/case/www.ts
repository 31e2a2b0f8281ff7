import { appType } from '../../src/analysis/config/values';
import type { Fault, Rule } from '../../src/lint/rule';
import { guide } from '../data/authorities';
import { webApp } from '../data/sample-scripts';

export const wwwCase: Rule = {
  id: 'case/www',
  severity: 'error',
  summary: 'The www folder of a web app is spelled in another case.',
  why: "ADM's web server serves the folder www alone. An app of another type may call its folders what it likes.",
  authority: guide('3.1'),
  examples: { wrong: webApp('WWW'), right: webApp('www') },
  *check(pkg): Iterable<Fault> {
    const folder = pkg.tree.childIgnoringCase('', 'www');
    if (!folder || folder.path === 'www' || appType(pkg) !== 'webserver') return;
    yield {
      at: { file: folder.path },
      problem: `ADM's web server serves www, so it does not find ${folder.path}: names are case-sensitive on the NAS.`,
      advice: 'Rename it to www.',
      fix: { kind: 'rename', name: 'www' },
    };
  },
};
