import { DOCKER } from '../../src/adm/apps';
import { dockerCommands } from '../../src/analysis/containers/commands';
import { homeOf } from '../../src/analysis/home';
import { asksForProgram, hasApp, isOptional } from '../../src/analysis/needs';
import type { Fault, Rule } from '../../src/lint/rule';
import { isWithin } from '../../src/support/paths';
import { guide, PUBLIC_PACKAGES } from '../data/authorities';
import { postInstall, withDocker } from '../data/sample-scripts';
import { adviceToDepend } from './needs/depending';

export const dockerDependency: Rule = {
  id: 'scripts/docker-dependency',
  severity: 'warning',
  summary: 'A script runs Docker, and the package does not depend on docker-ce.',
  why: 'Docker is an app of its own, which App Central installs first only if it is named. A script that first asks whether Docker is there, or only uses it where a failure is expected, is accepted.',
  authority: `${guide('2.3')}; ${PUBLIC_PACKAGES}`,
  installerErrors: [-154],
  about: 'place',
  examples: {
    wrong: postInstall('docker pull example/notes'),
    right: withDocker(postInstall('docker pull example/notes')),
  },
  *check(pkg): Iterable<Fault> {
    const commands = dockerCommands(pkg);
    if (commands.length === 0 || hasApp(pkg, DOCKER)) return;
    const asksFirst = [...DOCKER.programs, DOCKER.package].some((name) => asksForProgram(pkg, name));
    const first = commands.find(
      ({ effect }) =>
        effect.run.hook &&
        !isOptional(pkg, effect, effect.program.at) &&
        !(asksFirst && effect.isConditional) &&
        !isWithin(effect.path ?? '', homeOf(pkg)),
    );
    if (!first) return;
    yield {
      at: first.effect.program.at,
      problem:
        'This needs Docker, and the package does not depend on docker-ce, so it fails on a NAS that does not have that app.',
      advice: `${adviceToDepend(pkg, DOCKER)}.`,
    };
  },
};
