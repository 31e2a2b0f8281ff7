// What `docker run` and `docker create` publish and mount.
import { fact } from '../../package/fact';
import type { Package } from '../../package/package';
import { hasTrait } from '../shell/commands/table';
import { effectsOf, shellOf } from '../shell/life-cycle';
import { isKnown } from '../shell/values/value';
import { dockerCommands, type DockerCommand } from './commands';
import {
  OWN_ADDRESS_DRIVER,
  parseDiscarded,
  parseMount,
  parsePublished,
  type Containers,
  type MemoryLimit,
} from './specs';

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

/** The networks that scripts create in which a container has an address of its own. */
const ownAddressNetworks = fact(
  (pkg) =>
    new Set(
      dockerCommands(pkg)
        .filter(
          ({ object, options }) =>
            object === 'network' && OWN_ADDRESS_DRIVER.test(options.get('-d', '--driver')?.value ?? ''),
        )
        .flatMap(({ options }) => options.operands.map(({ value }) => value)),
    ),
);

const looksForFreePorts = fact((pkg) => effectsOf(pkg, 'command').some(({ name }) => hasTrait(name, 'finds-ports')));

export function memoryLimitsOf({ effect, options }: DockerCommand): MemoryLimit[] {
  return options.options
    .filter(({ name }) => /^(-m|--(memory(-swap|-reservation)?|shm-size))$/.test(name))
    .map(({ name, arg: { value, at, mayBeOverridden } }) => ({
      name,
      value,
      at,
      isCertain: effect.run.hook !== undefined && !mayBeOverridden,
    }));
}

export function containersOfRun(pkg: Package, { effect, options }: DockerCommand): Partial<Containers> {
  const world = shellOf(pkg);
  const isCertain = effect.run.hook !== undefined && !(effect.isConditional && looksForFreePorts(pkg));
  const ports = options.all('-p', '--publish');
  const network = options.get('--net', '--network')?.value ?? 'bridge';
  const usesHostNetwork = network === 'host';
  const mounts = [
    ...options.all('-v', '--volume'),
    ...options.all('--mount').map((arg) => ({ ...arg, value: shortMount(arg.value) })),
  ];
  // A word that cannot be known may be more options.
  const mayHaveMore = [...options.operands.slice(0, -1), ...options.options.map(({ name }) => ({ value: name }))].some(
    ({ value }) => !isKnown(value.replace(/^-*(.).*/s, '$1')),
  );
  const hasOwnNetwork = !isKnown(network) || network.startsWith('container:') || ownAddressNetworks(pkg).has(network);
  return {
    count: options.has('--rm') && !options.has('-d', '--detach') ? 0 : 1,
    discarded: usesHostNetwork
      ? ports.flatMap(({ value, at }) => parseDiscarded(shortPort(value), { at, isCertain }) ?? [])
      : [],
    // On these networks Docker discards what is published.
    published:
      usesHostNetwork || ownAddressNetworks(pkg).has(network)
        ? []
        : ports.flatMap(
            ({ value, at, mayBeOverridden }) =>
              parsePublished(shortPort(value), { at, isCertain: isCertain && !mayBeOverridden }) ?? [],
          ),
    mounts: mounts.flatMap(
      ({ value, at }) => parseMount(value, { at, isCertain }, (path) => world.resolve(effect.cwd, path)) ?? [],
    ),
    mayUseOtherPorts:
      usesHostNetwork ||
      hasOwnNetwork ||
      mayHaveMore ||
      ports.some(({ value, mayBeOverridden }) => !isKnown(value) || mayBeOverridden),
  };
}
