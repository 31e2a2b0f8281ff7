import type { Fault, Rule } from '../../src/lint/rule';
import { isClearlyLower } from '../../src/support/versions';
import { quote } from '../../src/support/wording';
import { OWNERS_REPORTS } from '../data/authorities';
import { OLDER, successionOf, withVersion } from './succession';

const after = { previous: OLDER, caption: 'The previous version is 1.1.0.' };

export const lower: Rule = {
  id: 'version/lower',
  severity: 'warning',
  summary: 'The version is lower than the previous one.',
  why: 'Those who have the previous version cannot count on getting this one as an upgrade. How ADM compares versions is not known, so only a smaller number in the same place counts: 1.2-beta after 1.2 is not reported.',
  authority: OWNERS_REPORTS,
  installerErrors: [-424],
  needs: 'previous',
  examples: { wrong: { ...withVersion('1.0.9'), ...after }, right: { ...withVersion('1.1.1'), ...after } },
  *check(pkg): Iterable<Fault> {
    const succession = successionOf(pkg);
    if (!succession || !isClearlyLower(succession.version, succession.earlier)) return;
    const { at, version, earlier, where } = succession;
    yield {
      at,
      problem: `The version falls from ${quote(earlier)} to ${quote(version)}, so App Central may refuse it as too old where the previous one is installed.`,
      advice: `Give a version above ${quote(earlier)} ${where}.`,
    };
  },
};
