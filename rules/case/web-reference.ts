import { referencesIn } from '../../src/analysis/code/references';
import { ownSources } from '../../src/analysis/code/sources';
import { generalText } from '../../src/analysis/config/document';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { parentOf } from '../../src/support/paths';
import { quote } from '../../src/support/wording';
import { guide } from '../data/authorities';

const showing = (image: string): Example => ({
  files: { 'www/index.html': `<img src="${image}" alt="">\n`, 'www/img/logo.svg': '<svg/>\n' },
});
const PAGES = /\.(html?|css|php)$/;

export const webReferenceCase: Rule = {
  id: 'case/web-reference',
  severity: 'warning',
  summary: "A reference in the package's HTML, CSS or PHP matches a file only when case is ignored.",
  why: 'The page works from a Windows or Mac disk, and on the NAS the image, style sheet or include is not found.',
  authority: guide('3.1'),
  examples: { wrong: showing('img/Logo.svg'), right: showing('img/logo.svg') },
  async *check(pkg): AsyncIterable<Fault> {
    const site = `/${generalText(pkg, 'package') ?? ''}/`;
    for await (const source of ownSources(pkg.tree, PAGES)) {
      for (const { path, start } of await referencesIn(source)) {
        const prefix = path.startsWith(site) ? site : '';
        const written = path.slice(prefix.length).replaceAll('%20', ' ');
        const right = pkg.tree.caseCorrection(written, prefix ? 'www' : parentOf(source.path));
        if (!right) continue;
        const text = prefix + (path.includes('%20') ? right.replaceAll(' ', '%20') : right);
        yield {
          at: { file: source.path, start, end: start + path.length },
          problem: `${quote(path)} is not found on the NAS, where names are case-sensitive.`,
          advice: `Write ${quote(text)}.`,
          fix: { kind: 'replace', text },
        };
      }
    }
  },
};
