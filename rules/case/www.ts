import { appType } from '../../src/analysis/config/values';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { guide } from '../data/authorities';

const servedFrom = (folder: string): Example => ({
  config: {
    'adm-desktop': { app: { type: 'webserver' } },
    register: { prerequisites: { 'enable-service': ['httpd'] } },
  },
  files: { [`${folder}/index.html`]: '<p>Notes</p>\n' },
});

export const wwwCase: Rule = {
  id: 'case/www',
  severity: 'error',
  summary: 'The www folder of a web app is spelled in another case.',
  why: "ADM's web server serves the folder www alone. An app of another type may call its folders what it likes.",
  authority: guide('3.1'),
  examples: { wrong: servedFrom('WWW'), right: servedFrom('www') },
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
