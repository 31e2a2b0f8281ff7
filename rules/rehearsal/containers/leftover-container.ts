import type { Fault, Rule } from '../../../src/lint/rule';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { containerApp, create, holding, notes, REMOVE_ALL, REMOVE_CONTAINER } from './samples';
import { asArguments, dockerAfterUninstall, isOwn, leftoverPlace, named, type Holds } from './uninstall';

const holdsOneNamed =
  (name: string): Holds =>
  ({ containers }) =>
    containers.some((one) => one.name === name);

export const leftoverContainer: Rule = {
  id: 'rehearsal/leftover-container',
  severity: 'warning',
  needs: 'rehearsal',
  summary: 'An uninstall leaves a container.',
  why: 'ADM removes only the home. The container keeps its name and its image, and one with a restart policy may come back at each boot with no app to stop it.',
  authority: PUBLIC_PACKAGES,
  examples: {
    wrong: containerApp([REMOVE_CONTAINER, create()], ['docker stop notes'], {
      'uninstall pre-uninstall.sh': holding({ containers: [notes()] }),
    }),
    right: containerApp([create()], REMOVE_ALL, {}),
  },
  *check(pkg): Iterable<Fault> {
    const left = dockerAfterUninstall(pkg)?.containers.filter(({ name }) => isOwn(pkg, holdsOneNamed(name))) ?? [];
    const [first] = left;
    if (!first) return;
    const names = left.map(({ name }) => name);
    const images = [...new Set(left.map(({ image }) => image))];
    const returns = left.some(({ restart }) => restart === 'always');
    yield {
      at: leftoverPlace(pkg, holdsOneNamed(first.name), first.name),
      journeys: ['uninstall'],
      problem: `The uninstall leaves ${named('container', names)}, ${returns ? 'which Docker starts again at each boot' : 'which ADM never removes'}.`,
      advice:
        first.project === undefined
          ? `Add this to pre-uninstall.sh:\ndocker rm -f ${asArguments(names)}\n[ "$APKG_PKG_STATUS" = upgrade ] || docker rmi ${asArguments(images)} || true`
          : 'Run "docker compose down" for its project in pre-uninstall.sh.',
    };
  },
};
