import { judgedSteps } from '../../../src/analysis/verdict/judge';
import type { Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { containerApp, create, holding, IMAGE, REMOVE_CONTAINER, REMOVE_IMAGE } from './samples';
import { asArguments, dockerAfterUninstall, isOwn, leftoverPlace, named, type Holds } from './uninstall';

const holdsImage =
  (id: string): Holds =>
  ({ images }) =>
    images.some((one) => one.id === id);

/** A forced removal may have taken the name and left the image. One that never had a name is a step of a build. */
function lastNameOf(pkg: Package, id: string): string | undefined {
  const sightings = judgedSteps(pkg).flatMap(({ after }) => after.docker.images.filter((one) => one.id === id));
  return sightings.findLast(({ names }) => names.length > 0)?.names[0];
}

export const leftoverImage: Rule = {
  id: 'rehearsal/leftover-image',
  severity: 'warning',
  needs: 'rehearsal',
  summary: 'An uninstall leaves an image.',
  why: 'An image often takes hundreds of megabytes, and nothing in ADM removes it. Without -f, "docker rmi" is safe for an image that apps share: Docker refuses while another container uses it. The image of a container that is left is not reported again.',
  authority: PUBLIC_PACKAGES,
  examples: {
    wrong: containerApp([create()], [REMOVE_CONTAINER], {
      'uninstall pre-uninstall.sh': holding({ images: [{ id: 'b2', names: [IMAGE] }] }),
    }),
    right: containerApp([create()], [REMOVE_CONTAINER, `[ "$APKG_PKG_STATUS" = upgrade ] || ${REMOVE_IMAGE}`], {}),
  },
  *check(pkg): Iterable<Fault> {
    const { images = [], containers = [] } = dockerAfterUninstall(pkg) ?? {};
    const left = images
      .filter(({ id }) => !containers.some(({ imageId }) => imageId === id) && isOwn(pkg, holdsImage(id)))
      .flatMap(({ id }) => {
        const name = lastNameOf(pkg, id);
        return name === undefined ? [] : [{ id, name }];
      });
    const [first] = left;
    if (!first) return;
    const names = left.map(({ name }) => name);
    yield {
      at: leftoverPlace(pkg, holdsImage(first.id), first.name.replace(/:latest$/, '')),
      journeys: ['uninstall'],
      problem: `The uninstall leaves ${named('image', names)}, which wastes disk space.`,
      advice: `Add this to pre-uninstall.sh, after the containers are removed:\n[ "$APKG_PKG_STATUS" = upgrade ] || docker rmi ${asArguments(names)} || true`,
    };
  },
};
