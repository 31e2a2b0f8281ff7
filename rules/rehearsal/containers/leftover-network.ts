import type { Fault, Rule } from '../../../src/lint/rule';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { containerApp, create, holding, REMOVE_ALL } from './samples';
import { asArguments, dockerAfterUninstall, isOwn, leftoverPlace, named, type Holds } from './uninstall';

const SET_UP = ['docker network create notes-net || true', create('--network notes-net')];

const holdsNetwork =
  (name: string): Holds =>
  ({ networks }) =>
    networks.includes(name);

export const leftoverNetwork: Rule = {
  id: 'rehearsal/leftover-network',
  severity: 'notice',
  needs: 'rehearsal',
  summary: 'An uninstall leaves a Docker network.',
  why: 'Each network holds one of the few address ranges that Docker hands out. It is not reported while a container is left too.',
  authority: PUBLIC_PACKAGES,
  examples: {
    wrong: containerApp(SET_UP, REMOVE_ALL, {
      'uninstall pre-uninstall.sh': holding({ networks: ['notes-net'] }),
    }),
    right: containerApp(SET_UP, [...REMOVE_ALL, 'docker network rm notes-net'], {}),
  },
  *check(pkg): Iterable<Fault> {
    const { networks = [], containers = [] } = dockerAfterUninstall(pkg) ?? {};
    const left = networks.filter((name) => isOwn(pkg, holdsNetwork(name)));
    const [first] = left;
    if (first === undefined || containers.length > 0) return;
    yield {
      at: leftoverPlace(pkg, holdsNetwork(first), first),
      journeys: ['uninstall'],
      problem: `The uninstall leaves ${named('Docker network', left)}, whose range of addresses stays taken.`,
      advice: `Add this to pre-uninstall.sh, after the containers are removed:\ndocker network rm ${asArguments(left)} || true`,
    };
  },
};
