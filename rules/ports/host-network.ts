import { containersOf } from '../../src/analysis/containers';
import type { Fault, Rule } from '../../src/lint/rule';
import { DOCKER_ENGINE } from '../data/authorities';
import { postInstall, withDocker } from '../data/sample-scripts';
import { shown } from '../../src/analysis/shell/values/value';
import { count } from '../../src/support/wording';

export const hostNetwork: Rule = {
  id: 'ports/host-network',
  severity: 'warning',
  summary: "A container on the host's network is told to publish a port.",
  why: 'Docker discards the mapping, and the program listens on its own port of the NAS. Where each port is mapped to itself nothing is lost, which is a notice.',
  authority: DOCKER_ENGINE,
  examples: {
    wrong: withDocker(postInstall('docker run -d --network host -p 39876:80 example/notes')),
    right: withDocker(postInstall('docker run -d -p 39876:80 example/notes')),
  },
  async *check(pkg): AsyncIterable<Fault> {
    const { discarded } = await containersOf(pkg);
    const moved = discarded.find(({ first, target }) => /^\d/.test(target) && parseInt(target) !== first);
    const port = moved ?? discarded[0];
    if (!port) return;
    const others = new Set(discarded.map(({ first }) => first)).size - 1;
    const outcome = moved
      ? `so nothing answers on port ${port.first}, and the program takes port ${shown(port.target)} of the NAS`
      : 'so this does nothing';
    yield {
      at: port.at,
      severity: moved ? 'warning' : 'notice',
      problem: `On the host's network Docker publishes no ports, ${outcome}.${others > 0 ? ` It discards ${count(others, 'other mapping')} too.` : ''}`,
      advice:
        "Take the container off the host's network. Or drop the mapping, and have the program listen on that port.",
    };
  },
};
