import { changelogOf } from '../../src/analysis/changelog';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { guide } from '../data/authorities';
import { OLDER } from './succession';

const saying = (changelog: string): Example => ({
  files: { 'CONTROL/changelog.txt': changelog },
  previous: OLDER,
  isRelease: true,
  caption: 'It is released after a version whose changelog is "Adds search."',
});

export const sameChangelog: Rule = {
  id: 'version/same-changelog',
  severity: 'warning',
  summary: "A release has the previous one's changelog.",
  why: "App Central shows it as the changes of this version, and the action makes the release's notes of it. A changelog that is missing or empty, or that only gives the address of the real one, is accepted.",
  authority: guide('3.1.1'),
  needs: 'previous',
  isForRelease: true,
  examples: { wrong: saying('Adds search.\n'), right: saying('Searches in titles too.\n') },
  *check(pkg): Iterable<Fault> {
    const [changelog, earlier] = [changelogOf(pkg), pkg.previous && changelogOf(pkg.previous.pkg)];
    if (!changelog?.text || changelog.text !== earlier?.text) return;
    // "See https://example.org/releases" is right for every version.
    if (/https?:\/\//.test(changelog.text) && !changelog.text.includes('\n')) return;
    yield {
      at: { file: changelog.path },
      problem: 'The changelog is that of the previous release, so App Central shows old changes as new.',
      advice: 'Write what changed in this version.',
    };
  },
};
