import { referencesIn } from '../../src/analysis/code/references';
import { searchSources, type Source } from '../../src/analysis/code/sources';
import { generalText } from '../../src/analysis/config/document';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { unlessItFails } from '../../src/support/errors';
import { parentOf } from '../../src/support/paths';
import { whereNamesDiffer } from '../../src/support/spelling';
import { quote } from '../../src/support/wording';
import { guide } from '../data/authorities';

const showing = (image: string): Example => ({
  files: { 'www/index.html': `<img src="${image}" alt="">\n`, 'www/img/logo.svg': '<svg/>\n' },
});
const PAGES = /\.(html?|css|php)$/;

/** A "%" with no code after it stands for itself. */
const decoded = (address: string): string => unlessItFails(() => decodeURI(address)) ?? address;

/** An address in a page as it must be written, where it matches a file only when case is ignored. */
function correctionOf(pkg: Package, page: string, address: string): string | undefined {
  const site = `/${generalText(pkg, 'package') ?? ''}/`;
  const prefix = address.startsWith(site) ? site : '';
  const written = decoded(address.slice(prefix.length));
  const right = pkg.tree.caseCorrection(written, prefix ? 'www' : parentOf(page));
  return right && prefix + (written === address.slice(prefix.length) ? right : encodeURI(right));
}

async function faultsIn(pkg: Package, page: Source): Promise<Fault[]> {
  const corrected = (address: string): string | undefined => correctionOf(pkg, page.path, address);
  const references = await referencesIn(page, (address) => corrected(address) !== undefined);
  return references.map(({ path, start }) => {
    const text = corrected(path) ?? path;
    return {
      at: { file: page.path, start, end: start + path.length },
      problem: `${quote(path)} is not found on the NAS, ${whereNamesDiffer(decoded(path), decoded(text))}.`,
      advice: `Write ${quote(text)}.`,
      fix: { kind: 'replace', text },
    };
  });
}

export const webReferenceCase: Rule = {
  id: 'case/web-reference',
  severity: 'warning',
  summary: "A reference in the package's HTML, CSS or PHP matches a file only when case is ignored.",
  why: 'The page works from a Windows or Mac disk, and on the NAS the image, style sheet or include is not found.',
  authority: guide('3.1'),
  examples: { wrong: showing('img/Logo.svg'), right: showing('img/logo.svg') },
  async *check(pkg): AsyncIterable<Fault> {
    yield* await searchSources(pkg.tree, PAGES, (page) => faultsIn(pkg, page));
  },
};
