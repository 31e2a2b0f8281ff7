import { configNode, inConfig } from '../../src/analysis/config/document';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { scalarText } from '../../src/support/json/node';
import { quote } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { SAMPLE_CONTACT } from '../data/sample-contact';

const plain = (text = ''): string => text.trim().toLowerCase().replace(/\/$/, '');

const releasing = (email: string): Example => ({
  config: { general: { email } },
  isRelease: true,
  caption: 'It is being released.',
});

export const sampleContact: Rule = {
  id: 'version/sample-contact',
  severity: 'warning',
  summary: 'A release still has the e-mail address or the website that init wrote.',
  why: "They are how users and App Central's reviewers reach the maintainer, and init's lead to nobody. They do no harm until the package is published, so this is checked only for a release.",
  authority: guide('2.3'),
  needs: 'config',
  isForRelease: true,
  examples: { wrong: releasing(SAMPLE_CONTACT.email), right: releasing('ana@notes.example') },
  *check(pkg): Iterable<Fault> {
    for (const [key, sample] of Object.entries(SAMPLE_CONTACT)) {
      const node = configNode(pkg, 'general', key);
      if (!node || plain(scalarText(node)) !== plain(sample)) continue;
      yield {
        at: inConfig(pkg, node),
        problem: `${quote(sample)} is the placeholder that init wrote, so nobody who finds this app in App Central can reach you by it.`,
        advice: `Write your own ${key === 'email' ? 'e-mail address' : 'website, or the page of the repository'}.`,
      };
    }
  },
};
