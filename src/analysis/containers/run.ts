// What `docker run` and `docker create` publish and mount.
import { fact, type Package } from '../../package/package';
import { hasTrait } from '../shell/commands/table';
import type { Arg } from '../shell/effects';
import { effectsOf, shellOf } from '../shell/life-cycle';
import { isKnown, UNKNOWN } from '../shell/values/value';
import { dockerCommands, type DockerCommand } from './commands';
import { PRIVILEGES, privilegeText } from './privileges';
import { merged, mountIn, OWN_ADDRESS_DRIVER, portIn, type Containers, type MemoryLimit, type Setting } from './specs';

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
const ownAddressNetworks = fact((pkg) => {
  const networks = dockerCommands(pkg).flatMap(({ object, options }) => (object === 'network' ? options : []));
  const own = networks.filter((options) => OWN_ADDRESS_DRIVER.test(options.get('-d', '--driver')?.value ?? ''));
  return new Set(own.flatMap(({ operands }) => operands.map(({ value }) => value)));
});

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

const settingOf = ({ effect }: DockerCommand, kind: Setting['kind'], { value, at }: Arg): Setting => ({
  kind,
  value,
  at,
  isUnused: effect.run.hook === undefined,
});

/** The image that is pulled, and the folder that a new volume stands for. */
export function settingsOfOthers(command: DockerCommand): Setting[] {
  const { object, verb, options } = command;
  if (object === 'image' && verb === 'pull' && options.operands.length === 1)
    return options.operands.map((arg) => settingOf(command, 'image', arg));
  const devices = options.all('-o', '--opt').filter(({ value }) => object === 'volume' && value.startsWith('device='));
  return devices.map((arg) => settingOf(command, 'mount', { ...arg, value: arg.value.replace('device=', '') }));
}

function imageAndPrivileges(command: DockerCommand): Setting[] {
  const { object, options } = command;
  // Words that cannot be known at all may be more options, where another word follows them.
  const known = options.operands.findIndex(({ value }) => value.length > 1 || isKnown(value));
  const unread = options.operands.slice(0, known);
  const image = object === 'compose' ? undefined : options.operands.at(known);
  const privileges = PRIVILEGES.flatMap((privilege) =>
    options.all(...privilege.flags).flatMap((arg) => {
      const value = privilegeText(privilege, arg.value);
      return value === undefined ? [] : settingOf(command, 'privilege', { ...arg, value });
    }),
  );
  const unknownOptions = options.options.filter(({ name }) => !isKnown(name)).map(({ arg }) => arg);
  return [
    ...(image ? [settingOf(command, 'image', image)] : []),
    ...privileges,
    ...options.all('-P', '--publish-all').map((arg) => settingOf(command, 'port', { ...arg, value: UNKNOWN })),
    ...[...unread, ...unknownOptions].map((arg) => settingOf(command, 'unread', arg)),
  ];
}

export function containersOfRun(pkg: Package, command: DockerCommand): Partial<Containers> {
  const { effect, options } = command;
  const resolve = (path: string): string => shellOf(pkg).resolve(effect.cwd, path);
  const isCertain = effect.run.hook !== undefined && !(effect.isConditional && looksForFreePorts(pkg));
  const where = { isCertain, isUnused: effect.run.hook === undefined };
  const ports = options.all('-p', '--publish');
  const network = options.get('--net', '--network')?.value ?? 'bridge';
  const usesHostNetwork = network === 'host';
  const user = options.get('-u', '--user')?.value.split(':')[0];
  const isBrief = options.has('--rm') && !options.has('-d', '--detach');
  const mounts = [
    ...options.all('-v', '--volume'),
    ...options.all('--mount').map((arg) => ({ ...arg, value: shortMount(arg.value) })),
  ];
  // A word that cannot be known may be more options.
  const words = [
    ...options.operands.slice(0, -1).map(({ value }) => value),
    ...options.options.map(({ name }) => name),
  ];
  const mayHaveMore = words.some((word) => !isKnown(word.replace(/^-*(.).*/s, '$1')));
  const hasOwnNetwork = !isKnown(network) || network.startsWith('container:') || ownAddressNetworks(pkg).has(network);
  const hasUnknownPorts = ports.some(({ value, mayBeOverridden }) => !isKnown(value) || mayBeOverridden);
  const mayUseOtherPorts = usesHostNetwork || hasOwnNetwork || mayHaveMore || hasUnknownPorts;
  // With an address of its own, a container publishes nothing.
  const published = ownAddressNetworks(pkg).has(network) && !usesHostNetwork ? [] : ports;
  return merged([
    { count: isBrief ? 0 : 1, settings: imageAndPrivileges(command), mayUseOtherPorts },
    ...published.map(({ value, at, mayBeOverridden }) =>
      portIn({ ...where, value: shortPort(value), at, isCertain: isCertain && !mayBeOverridden }, usesHostNetwork),
    ),
    ...mounts.map(({ value, at }) => mountIn({ ...where, value, at, user, isBrief }, resolve)),
  ]);
}
