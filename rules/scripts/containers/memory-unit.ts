import { containersOf } from '../../../src/analysis/containers';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { distinctByPlace } from '../../../src/package/place';
import { count } from '../../../src/support/wording';
import { DOCKER_ENGINE } from '../../data/authorities';
import { postInstall, withDocker } from '../../data/sample-scripts';

/** Docker's engine refuses a limit or a reservation below this. */
const LEAST_BYTES = 6 * 1024 * 1024;
/** Nobody means so few megabytes. */
const MOST_GIGABYTES = 16;

const limitedTo = (limit: string): Example =>
  withDocker(postInstall(`docker run -d -m ${limit} -p 39876:80 example/notes`));

export const memoryUnit: Rule = {
  id: 'scripts/memory-unit',
  severity: 'error',
  summary: "A container's memory limit has no unit.",
  why: 'A bare number is bytes, and Docker refuses a limit below 6 MB. For swap and shared memory, and where the container may never be created like this, it is a warning.',
  authority: DOCKER_ENGINE,
  installerErrors: [-154],
  examples: { wrong: limitedTo('256'), right: limitedTo('256m') },
  async *check(pkg): AsyncIterable<Fault> {
    const bare = (await containersOf(pkg)).memoryLimits.filter(
      ({ value }) => /^\d+(\.\d+)?$/.test(value) && Number(value) >= 1 && Number(value) < LEAST_BYTES,
    );
    for (const { name, value, at, isCertain } of distinctByPlace(bare)) {
      const amount = Number(value);
      const isRefused = !/shm|swap/.test(name);
      yield {
        at,
        severity: isRefused && isCertain ? 'error' : 'warning',
        problem: `With no unit ${name} is ${count(Math.floor(amount), 'byte')}, so ${isRefused ? 'Docker refuses the container' : 'the container cannot work'}.`,
        advice: `Add the unit, as in ${amount}${amount <= MOST_GIGABYTES ? 'g' : 'm'}.`,
      };
    }
  },
};
