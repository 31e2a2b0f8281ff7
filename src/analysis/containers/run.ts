// What `docker run` and `docker create` publish and mount.
import { isKnown } from '../shell/value';
import type { World } from '../shell/world';
import type { DockerCommand } from './commands';
import { parseMount, parsePublished, type Containers } from './specs';

/** The fields of a value such as type=bind,src=/,dst=/host. */
function fieldsOf(value: string): Map<string, string> {
  return new Map(value.split(',').map((field) => [field.split('=')[0] ?? '', field.split('=')[1] ?? 'true']));
}

function shortPort(value: string): string {
  if (!value.includes('published=')) return value;
  const fields = fieldsOf(value);
  return `${fields.get('published') ?? ''}:${fields.get('target') ?? ''}/${fields.get('protocol') ?? 'tcp'}`;
}

function shortMount(value: string): string {
  const fields = fieldsOf(value);
  const isReadOnly = ['ro', 'readonly'].some((name) => /^(true|1)$/.test(fields.get(name) ?? ''));
  return `${fields.get('src') ?? fields.get('source') ?? ''}:target:${isReadOnly ? 'ro' : 'rw'}`;
}

export function containersOfRun({ effect, options }: DockerCommand, world: World): Containers {
  const isCertain = effect.run.hook !== undefined;
  const ports = options.all('-p', '--publish');
  // On the host's network Docker discards what is published.
  const usesHostNetwork = options.get('--net', '--network')?.value === 'host';
  const mounts = [
    ...options.all('-v', '--volume'),
    ...options.all('--mount').map((arg) => ({ ...arg, value: shortMount(arg.value) })),
  ];
  return {
    published: usesHostNetwork
      ? []
      : ports.flatMap(({ value, at }) => parsePublished(shortPort(value), { at, isCertain }) ?? []),
    mounts: mounts.flatMap(
      ({ value, at }) => parseMount(value, { at, isCertain }, (path) => world.resolve(effect.cwd, path)) ?? [],
    ),
    mayUseOtherPorts: usesHostNetwork || ports.some(({ value }) => !isKnown(value)),
  };
}
