import type { Fault, Rule } from '../../src/lint/rule';
import { quote } from '../../src/support/wording';
import { OWNERS_REPORTS } from '../data/authorities';
import { OLDER, successionOf, withVersion } from './succession';

const after = { previous: OLDER, isRelease: true, caption: 'It is released after 1.1.0.' };

export const unchanged: Rule = {
  id: 'version/unchanged',
  severity: 'warning',
  summary: 'A release has the same version as the previous one.',
  why: 'App Central refuses the version that is installed already, with Ref. 6001. That was seen on ADM 3.5.9. Work between two releases may keep the old version, so this is checked only for a release.',
  authority: OWNERS_REPORTS,
  needs: 'previous',
  isForRelease: true,
  examples: { wrong: { ...withVersion('1.1.0'), ...after }, right: { ...withVersion('1.1.0.r01'), ...after } },
  *check(pkg): Iterable<Fault> {
    const succession = successionOf(pkg);
    if (!succession || succession.version !== succession.earlier) return;
    const { at, version, where } = succession;
    yield {
      at,
      problem: `The previous release is ${quote(version)} too. App Central refuses the version that is installed already, so its users cannot upgrade to this one.`,
      advice: `Give a higher version ${where}.`,
    };
  },
};
