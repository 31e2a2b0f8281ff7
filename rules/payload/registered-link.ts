import { inConfig } from '../../src/analysis/config/document';
import { registeredLinks } from '../../src/analysis/config/values';
import { homeOf } from '../../src/analysis/home';
import { mayBeMadeByScripts } from '../../src/analysis/shell/queries';
import type { Fault, Rule } from '../../src/lint/rule';
import { nameOf } from '../../src/support/paths';
import { clip, count, nearest, quote, someOf } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { linkedInBin } from '../data/sample-scripts';

export const registeredLink: Rule = {
  id: 'payload/registered-link',
  severity: 'warning',
  summary: 'symbolic-link names a file that the package does not have.',
  why: 'App Central makes the link under /usr/local all the same, and it leads nowhere. A file that a hook makes is accepted. Several missing files are one finding, since mostly the payload is not built yet.',
  authority: guide('2.5'),
  about: 'place',
  examples: { wrong: linkedInBin('notes'), right: linkedInBin('notesd') },
  *check(pkg): Iterable<Fault> {
    const { tree } = pkg;
    const links = registeredLinks(pkg).map((link) => ({ ...link, path: `${link.folder}/${link.name}` }));
    const registered = new Set(links.map(({ path }) => path));
    const missing = links.filter(
      ({ name, path }) =>
        name !== '' &&
        !tree.get(path) &&
        tree.resolve(path).status === 'missing' &&
        !tree.caseCorrection(path) &&
        !mayBeMadeByScripts(pkg, `${homeOf(pkg)}/${path}`),
    );
    const [first] = missing;
    if (!first) return;
    const at = inConfig(pkg, first.node);
    if (missing.length > 1) {
      yield {
        at,
        problem: `The package lacks ${count(missing.length, 'file')} that symbolic-link names, so their links in /usr/local lead nowhere: ${someOf(missing.map(({ path }) => clip(path)))}.`,
        advice: 'If your build adds them, run the build first. Otherwise correct or remove these entries.',
      };
      return;
    }
    const unlinked = tree.children(first.folder).filter(({ path }) => !registered.has(path));
    const names = unlinked.map(({ path }) => nameOf(path));
    const meant = nearest(first.name, names);
    yield {
      at,
      problem: `The package has no ${clip(first.path)}, so the link in /usr/local/${first.folder} leads nowhere.`,
      advice: meant
        ? `Did you mean ${quote(meant)}?`
        : 'If your build adds it, run the build first. Otherwise remove this entry.',
    };
  },
};
