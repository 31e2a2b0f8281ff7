import { dockerCommands } from '../../../src/analysis/containers/commands';
import type { Fault, Rule } from '../../../src/lint/rule';
import { DOCKER_ENGINE } from '../../data/authorities';
import { postInstall, withDocker } from '../../data/sample-scripts';

/** Docker's options, with values of a form that a program in a container would hardly take. */
const DOCKER_OPTION = /^((-p|--publish) \d+:\d+(\/\w+)?|(-v|--volume) \/[^:]+:\/.*|--restart (always|unless-stopped))$/;

export const optionAfterImage: Rule = {
  id: 'scripts/option-after-image',
  severity: 'warning',
  summary: "An option of docker run or docker create stands after the image's name.",
  why: "All that follows the image is the container's own command. So the port is not published or the folder not mounted, and most images fail to start.",
  authority: DOCKER_ENGINE,
  examples: {
    wrong: withDocker(postInstall('docker run -d -p 39876:80 example/notes -v /share/Notes:/data')),
    right: withDocker(postInstall('docker run -d -p 39876:80 -v /share/Notes:/data example/notes')),
  },
  *check(pkg): Iterable<Fault> {
    for (const { object, verb, options } of dockerCommands(pkg)) {
      const [, option, value] = options.operands;
      if (object !== 'container' || !['run', 'create'].includes(verb) || !option) continue;
      const spelled = option.value.includes('=')
        ? option.value.replace('=', ' ')
        : `${option.value} ${value?.value ?? ''}`;
      if (!DOCKER_OPTION.test(spelled)) continue;
      yield {
        at: option.at,
        problem: "This stands after the image's name, so Docker hands it to the container and does not act on it.",
        advice: "Move the image's name after all of Docker's options.",
      };
    }
  },
};
