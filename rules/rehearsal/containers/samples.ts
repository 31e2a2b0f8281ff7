// A package with one container, for the examples of these rules.
import type { Example, SampleStep } from '../../../src/lint/rule';
import {
  EMPTY_DOCKER,
  type ContainerRecord,
  type DockerState,
  type MountRecord,
} from '../../../src/package/docker-record';
import { sh, withDocker } from '../../data/sample-scripts';
import { ran } from '../samples';

export const IMAGE = 'example/notes:1';
export const REMOVE_CONTAINER = 'docker rm -f notes';
export const REMOVE_IMAGE = `docker rmi ${IMAGE}`;
export const REMOVE_ALL = [REMOVE_CONTAINER, REMOVE_IMAGE];

export const create = (...options: readonly string[]): string =>
  ['docker create --name notes -p 39876:80', ...options, IMAGE].join(' ');

export function containerApp(
  postInstall: readonly string[],
  preUninstall: readonly string[],
  rehearsal: NonNullable<Example['rehearsal']>,
): Example {
  return withDocker({
    files: {
      'CONTROL/post-install.sh': sh(...postInstall),
      'CONTROL/start-stop.sh': sh(
        'case "$1" in',
        '  start) docker start notes ;;',
        '  stop) docker stop notes ;;',
        'esac',
      ),
      'CONTROL/pre-uninstall.sh': sh(...preUninstall),
    },
    rehearsal: { 'install post-install.sh': holding({ containers: [notes()] }), ...UNINSTALLED, ...rehearsal },
  });
}

export const holding = (docker: Partial<DockerState>): SampleStep => ({
  after: { docker: { ...EMPTY_DOCKER, ...docker } },
});

/** post-install.sh makes the container on this line. */
export const making = (line: number, docker: Partial<DockerState>): SampleStep => ({
  ...holding(docker),
  trace: [ran(line, 'docker', 'create')],
});

const UNINSTALLED = { 'uninstall pre-uninstall.sh': holding({}) };

export const mounting = (source: string, target: string, wasMade = false): MountRecord[] => [
  { kind: source.startsWith('/') ? 'bind' : 'volume', source, target, isReadOnly: false, wasMade },
];

export const notes = (changes: Partial<ContainerRecord> = {}): ContainerRecord => ({
  id: 'a1',
  name: 'notes',
  image: IMAGE,
  imageId: 'b2',
  isRunning: false,
  restart: 'no',
  ports: [{ port: 39876, protocol: 'tcp', address: '0.0.0.0' }],
  hasUnknownPorts: false,
  mounts: [],
  environment: {},
  ...changes,
});
