import { containersOf } from '../../src/analysis/containers';
import type { Fault, Rule } from '../../src/lint/rule';
import { guide } from '../data/authorities';
import { postInstall, withDocker } from '../data/sample-scripts';

export const invalidPort: Rule = {
  id: 'ports/invalid',
  severity: 'error',
  summary: 'A container publishes a port past 65535.',
  why: 'There is no such port, so Docker refuses to create the container.',
  authority: guide('2.1, guideline 1'),
  examples: {
    wrong: withDocker(postInstall('docker run -d -p 98760:80 example/notes')),
    right: withDocker(postInstall('docker run -d -p 39876:80 example/notes')),
  },
  async *check(pkg): AsyncIterable<Fault> {
    for (const { last, at, isCertain } of (await containersOf(pkg)).published) {
      if (last <= 65535) continue;
      yield {
        at,
        severity: isCertain ? 'error' : 'warning',
        problem: `There is no port ${last}, so Docker refuses to create the container.`,
        advice: 'Use a port from 1 to 65535.',
      };
    }
  },
};
