import { inConfig } from '../../src/analysis/config/document';
import { registeredLinks } from '../../src/analysis/config/values';
import { homeOf } from '../../src/analysis/home';
import { mayBeMadeByScripts } from '../../src/analysis/shell/queries';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { nameOf } from '../../src/support/paths';
import { clip, nearest, quote } from '../../src/support/wording';
import { guide } from '../data/authorities';

const linking = (name: string): Example => ({ config: { register: { 'symbolic-link': { '/bin': [name] } } } });

export const registeredLink: Rule = {
  id: 'payload/registered-link',
  severity: 'warning',
  summary: 'symbolic-link names a file that the package does not have.',
  why: 'App Central makes the link under /usr/local all the same, and it leads nowhere. A file that a hook makes is accepted.',
  authority: guide('2.5'),
  yieldsTo: ['case/link'],
  examples: { wrong: linking('notes'), right: linking('notesd') },
  *check(pkg): Iterable<Fault> {
    for (const { folder, name, node } of registeredLinks(pkg)) {
      const path = `${folder}/${name}`;
      if (
        name === '' ||
        pkg.tree.get(path) ||
        pkg.tree.resolve(path).status !== 'missing' ||
        mayBeMadeByScripts(pkg, `${homeOf(pkg)}/${path}`)
      )
        continue;
      const meant = nearest(
        name,
        pkg.tree
          .children(folder)
          .slice(0, 1000)
          .map((entry) => nameOf(entry.path)),
      );
      yield {
        at: inConfig(pkg, node),
        problem: `The package has no ${clip(path)}, so the link in /usr/local/${folder} leads nowhere.`,
        advice: meant ? `Did you mean ${quote(meant)}?` : 'Add the file before this step, or remove this entry.',
      };
    }
  },
};
