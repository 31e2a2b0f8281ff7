import { isDataName, isDisposable, isTransientName } from '../../../src/analysis/path-roles';
import type { Fault, Rule, SampleStep } from '../../../src/lint/rule';
import type { DockerState, MountRecord, VolumeRecord } from '../../../src/package/docker-record';
import type { Package } from '../../../src/package/package';
import { quote } from '../../../src/support/wording';
import { DOCKER_ENGINE } from '../../data/authorities';
import { hasVerb, makesContainer, placeIn } from './commands';
import { containerApp, create, making, mounting, notes, REMOVE_ALL } from './samples';
import { upgradeOf, upgradeReachesInside } from './upgrade';

/** No image runs, so only its name or its path can tell that a volume holds data. */
const isData = (pkg: Package, { source, target }: MountRecord): boolean =>
  (target.startsWith('/var/lib/') || `${source}${target}`.split(/[/_-]/).some(isDataName)) &&
  !isDisposable(pkg, target) &&
  !isTransientName(pkg, source);

const mountsOf = ({ containers }: DockerState, { name }: VolumeRecord): MountRecord[] =>
  containers.flatMap(({ mounts }) => mounts).filter(({ kind, source }) => kind === 'volume' && source === name);

const withVolume = (name: string, isAnonymous: boolean): SampleStep =>
  making(2, {
    containers: [notes({ mounts: mounting(name, '/data') })],
    volumes: [{ id: name, name, isAnonymous, isElsewhere: false }],
  });

export const lostVolume: Rule = {
  id: 'rehearsal/lost-volume',
  severity: 'warning',
  needs: 'rehearsal',
  summary: "An upgrade loses a container's volume.",
  why: 'An upgrade runs the old pre-uninstall.sh too, so a volume that it removes is emptied at each upgrade. A volume with no name is not handed on to the next container. Only volumes whose name or path speaks of data are judged.',
  authority: DOCKER_ENGINE,
  observes: 'scripts/wiped-data',
  about: 'command',
  examples: {
    wrong: containerApp([create('-v /data')], REMOVE_ALL, {
      'install post-install.sh': withVolume('c3', true),
      'upgrade post-install.sh': withVolume('d4', true),
    }),
    right: containerApp([create('-v notes-data:/data')], REMOVE_ALL, {
      'install post-install.sh': withVolume('notes-data', false),
    }),
  },
  *check(pkg): Iterable<Fault> {
    const upgrade = upgradeOf(pkg);
    if (!upgrade || upgradeReachesInside(pkg)) return;
    const { before, after, steps } = upgrade;
    for (const volume of before.volumes.filter(({ isElsewhere }) => !isElsewhere)) {
      const mount = mountsOf(before, volume).find((one) => !one.isReadOnly && isData(pkg, one));
      if (!mount) continue;
      const remover = steps.find((step) => !step.after.docker.volumes.some(({ id }) => id === volume.id));
      const maker = steps.find(({ commands, isOtherVersion }) => !isOtherVersion && commands.some(makesContainer));
      if (volume.isAnonymous && maker && mountsOf(after, volume).length === 0) {
        yield {
          at: placeIn(pkg, maker, makesContainer, mount.target),
          journeys: ['upgrade'],
          problem: `The volume at ${quote(mount.target)} has no name, so after an upgrade the container starts with an empty one.`,
          advice: 'Mount a folder on a share there, or give the volume a name.',
        };
      } else if (remover && !remover.isOtherVersion) {
        yield {
          at: placeIn(pkg, remover, (command) => hasVerb(command, 'rm', 'down', 'prune'), volume.name),
          journeys: ['upgrade'],
          problem: `An upgrade runs this too, and so removes the volume ${quote(volume.name)} with the user's data in it.`,
          advice: 'Leave the volume, or remove it only where "$APKG_PKG_STATUS" is uninstall.',
        };
      }
    }
  },
};
