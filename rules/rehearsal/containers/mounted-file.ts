import { isUncertain, ownSteps } from '../../../src/analysis/rehearsed/steps';
import type { Fault, Rule } from '../../../src/lint/rule';
import { distinctBy } from '../../../src/support/collections';
import { quote } from '../../../src/support/wording';
import { DOCKER_ENGINE } from '../../data/authorities';
import { makesContainer, placeIn } from './commands';
import { containerApp, create, making, mounting, notes, REMOVE_ALL } from './samples';

const FILE = /\.(conf|cfg|cnf|ini|json|toml|ya?ml|xml|env|properties|php|sh|crt|key|pem|sqlite3?)$/i;

const SOURCE = '/share/Docker/notes.conf';
const CREATE = create(`-v ${SOURCE}:/etc/notes.conf`);

export const mountedFile: Rule = {
  id: 'rehearsal/mounted-file',
  severity: 'warning',
  needs: 'rehearsal',
  summary: 'A file that is mounted into a container does not exist when it starts.',
  why: 'Docker makes a folder of any source that is missing. The container then fails to start or cannot read its settings, and the folder is in the way of the file from then on.',
  authority: DOCKER_ENGINE,
  about: 'command',
  examples: {
    wrong: containerApp([CREATE], REMOVE_ALL, {
      'install post-install.sh': making(2, {
        containers: [notes({ mounts: mounting(SOURCE, '/etc/notes.conf', true) })],
      }),
    }),
    right: containerApp([`touch ${SOURCE} && chmod 600 ${SOURCE}`, CREATE], REMOVE_ALL, {}),
  },
  *check(pkg): Iterable<Fault> {
    const steps = ownSteps(pkg);
    const made = steps
      .flatMap(({ after }) => after.docker.containers)
      .flatMap(({ id, mounts }) => mounts.map((mount) => ({ ...mount, id })))
      .filter(({ wasMade, source, target }) => wasMade && FILE.test(source) && FILE.test(target));
    for (const { id, source } of distinctBy(made, (mount) => mount.source)) {
      const step = steps.find(({ after }) => after.docker.containers.some((one) => one.id === id));
      if (!step || isUncertain(step, source) || step.lacksSettings) continue;
      yield {
        at: placeIn(pkg, step, makesContainer, source),
        subject: { kind: 'path', path: source },
        journeys: [step.journey],
        problem: `${quote(source)} is mounted as a file but is missing when the container starts, so Docker makes a folder of that name.`,
        advice: 'Write the file before the container starts, or mount the folder that holds it.',
      };
    }
  },
};
