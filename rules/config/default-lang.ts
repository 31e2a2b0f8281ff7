import { configNode, inConfig } from '../../src/analysis/config/document';
import { placeholdersOf } from '../../src/analysis/config/placeholders';
import type { Fault, Rule } from '../../src/lint/rule';
import { scalarText } from '../../src/support/json/node';
import { nameOf } from '../../src/support/paths';
import { list, quote } from '../../src/support/wording';
import { guide } from '../data/authorities';

function languageOf(fileName: string): string {
  const stem = fileName.toLowerCase().replace(/licen[sc]e|\.(txt|md|html?)$/g, '');
  return stem.replace(/^[._-]/, '').replace('_', '-');
}

export const defaultLang: Rule = {
  id: 'config/default-lang',
  severity: 'warning',
  summary: 'default-lang names a language in which there is no licence file.',
  why: 'The key picks the licence text that the installer shows first. With no licence at all the key is only idle, which is a notice.',
  authority: guide('2.3 and 3.1.1'),
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: { config: { general: { 'default-lang': 'de' } }, files: { 'CONTROL/license/en-US.txt': 'MIT licence\n' } },
    right: {
      config: { general: { 'default-lang': 'en-US' } },
      files: { 'CONTROL/license/en-US.txt': 'MIT licence\n' },
    },
  },
  *check(pkg): Iterable<Fault> {
    const node = configNode(pkg, 'general', 'default-lang');
    const language = scalarText(node)?.toLowerCase();
    if (!node || !language) return;
    const licences = pkg.tree.entries.flatMap(({ kind, path }) =>
      kind !== 'folder' && /^control\/licen[sc]e/i.test(path) ? nameOf(path) : [],
    );
    // A file that names no language serves for all.
    const serves = (one: string): boolean =>
      !/^[a-z]{2}(-[a-z]{2})?$/.test(one) || `${language}-`.startsWith(`${one}-`);
    if (licences.map(languageOf).some(serves)) return;
    const names = list(licences.slice(0, 10), 'and');
    yield {
      at: inConfig(pkg, node),
      subject: placeholdersOf(pkg).has(node) ? { kind: 'template' } : [],
      severity: names ? 'warning' : 'notice',
      problem: `CONTROL has no licence in the language ${quote(scalarText(node) ?? '')}, so the installer has none to show first.`,
      advice: names
        ? `Add one, or name a language that is there: CONTROL has ${names}.`
        : 'Add one under CONTROL/license, or remove default-lang.',
    };
  },
};
