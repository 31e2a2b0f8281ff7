// What a Compose file publishes and mounts.
import { isNode, isScalar, isSeq, type Node } from 'yaml';
import type { Place } from '../../package/place';
import type { Tree } from '../../package/tree';
import { count } from '../../support/wording';
import type { Document } from '../shell/values/document';
import { isKnown, UNKNOWN } from '../shell/values/value';
import { noteUnchecked } from '../unchecked';
import { readCompose } from './compose-syntax';
import { MOST_MERGES, MOST_STEPS, type ComposeYaml } from './compose-yaml';
import { PRIVILEGES, privilegeText } from './privileges';
import { merged, mountIn, OWN_ADDRESS_DRIVER, portIn, type Containers, type Setting, type Spec } from './specs';

export interface ComposeFile {
  /** On the NAS. */
  readonly path: string;
  readonly content: Document;
  /** A hook gives it to Compose. */
  readonly isRead: boolean;
  /** By then it may have other lines than those of `content`. */
  readonly mayBeReshaped: boolean;
  /** Whether a hook surely starts this service as the file has it. */
  readonly isCertain: (service: string) => boolean;
  /** The value of a variable; undefined where it is not set. */
  readonly variable: (name: string) => string | undefined;
  readonly resolve: (path: string) => string;
  /** Another file, by the name that this one gives it. */
  readonly open: (name: string) => ComposeFile | undefined;
}

const MEMORY_KEYS = [
  ['mem_limit'],
  ['mem_reservation'],
  ['memswap_limit'],
  ['shm_size'],
  ['deploy', 'resources', 'limits', 'memory'],
  ['deploy', 'resources', 'reservations', 'memory'],
];

function interpolate(text: string, file: ComposeFile): string {
  // The second pass is for a default that holds a variable. No port or path that matters has a literal $.
  return interpolateOnce(interpolateOnce(text.replaceAll('$$', UNKNOWN), file), file);
}

function interpolateOnce(text: string, { variable }: ComposeFile): string {
  return text.replace(
    /\$(\w+)|\$\{(\w+)(?:(:?[-?+])([^}$]{0,200}))?\}/g,
    (_: string, ...groups: (string | undefined)[]) => {
      const [bare, braced, operator, fallback = ''] = groups;
      const value = variable(bare ?? braced ?? '');
      if (operator?.endsWith('+')) return UNKNOWN;
      if (operator === ':-' && value === '') return fallback;
      return value ?? (operator?.endsWith('-') ? fallback : UNKNOWN);
    },
  );
}

const textOf = (node: unknown, file: ComposeFile): string =>
  isScalar(node) ? interpolate(String(node.value), file) : '';

const placeOf = ({ content }: ComposeFile, { range }: Node): Place => content.locate(range?.[0] ?? 0, range?.[1] ?? 0);

/** A setting for each scalar that a node is or lists. Any other node gives a value that is not known. */
function settingsAt(file: ComposeFile, yaml: ComposeYaml, kind: Setting['kind'], node: unknown): Setting[] {
  return (isSeq(node) ? yaml.items(node) : [node]).filter(isNode).map((one) => ({
    kind,
    value: isScalar(one) ? textOf(one, file) : UNKNOWN,
    at: placeOf(file, one),
    isUnused: !file.isRead,
    mayBeEdited: file.mayBeReshaped,
  }));
}

function imageAndPrivileges(file: ComposeFile, yaml: ComposeYaml, service: unknown): Setting[] {
  const at = (kind: Setting['kind'], ...keys: readonly string[]): Setting[] =>
    settingsAt(file, yaml, kind, yaml.field(service, ...keys));
  const privileges = PRIVILEGES.flatMap((privilege) =>
    at('privilege', privilege.key).flatMap((setting) => {
      const value = privilegeText(privilege, setting.value);
      return value === undefined ? [] : { ...setting, value };
    }),
  );
  const reserved = at('privilege', 'deploy', 'resources', 'reservations', 'devices');
  const built = at('image', 'build').map((setting) => ({ ...setting, value: UNKNOWN }));
  return [...at('image', 'image'), ...built, ...privileges, ...reserved.map((one) => ({ ...one, value: '--gpus' }))];
}

/** The paths of the NAS that reach containers by way of a volume, a secret or a config. */
function indirectMounts(file: ComposeFile, yaml: ComposeYaml, root: unknown): Setting[] {
  const paths = (section: string, ...keys: readonly string[]): Setting[] =>
    [...yaml.entries(yaml.field(root, section)).values()]
      .flatMap((one) => settingsAt(file, yaml, 'mount', yaml.field(one, ...keys)))
      .map((one) => ({
        ...one,
        isReadOnly: section !== 'volumes',
        value: section === 'volumes' ? one.value : file.resolve(one.value),
      }));
  return [...paths('volumes', 'driver_opts', 'device'), ...paths('secrets', 'file'), ...paths('configs', 'file')];
}

function containersOfService(
  file: ComposeFile,
  yaml: ComposeYaml,
  root: unknown,
  [name, service]: readonly [string, unknown],
): Containers {
  const text = (holder: unknown, ...keys: readonly string[]): string => textOf(yaml.field(holder, ...keys), file);

  const isCertain = file.isCertain(name) && yaml.field(service, 'profiles') === undefined;
  const where = { isCertain, isUnused: !file.isRead, mayBeEdited: file.mayBeReshaped };
  /** Each item in the short spelling, with the scalar that a finding sits on. */
  const specs = (key: string, anchorKey: string, shorten: (item: unknown) => string): Spec[] =>
    yaml.items(yaml.field(service, key)).flatMap((item) => {
      const anchor = isScalar(item) ? item : yaml.field(item, anchorKey);
      return isScalar(anchor)
        ? { ...where, value: isScalar(item) ? text(item) : shorten(item), at: placeOf(file, anchor) }
        : [];
    });
  const shortPort = (item: unknown): string => {
    const sides = ['host_ip', 'published', 'target'].map((key) => text(item, key));
    return `${sides.join(':').replace(/^:/, '')}/${text(item, 'protocol') || 'tcp'}`;
  };
  const shortMount = (item: unknown): string =>
    `${text(item, 'source')}:target:${text(item, 'read_only') === 'true' ? 'ro' : 'rw'}`;
  const [ports, mounts] = [specs('ports', 'published', shortPort), specs('volumes', 'source', shortMount)];
  const [user] = text(service, 'user').split(':');
  const networks = yaml.field(service, 'networks');
  const joined = [...yaml.entries(networks).keys(), ...yaml.items(networks).map((item) => text(item))];
  const hasOwnAddress =
    joined.length > 0 && joined.every((network) => OWN_ADDRESS_DRIVER.test(text(root, 'networks', network, 'driver')));
  const mode = text(service, 'network_mode');
  const usesHostNetwork = mode === 'host';
  const memoryLimits = MEMORY_KEYS.flatMap((keys) => {
    const node = yaml.field(service, ...keys);
    const isSure = isCertain && !file.mayBeReshaped;
    return isScalar(node)
      ? { name: keys.join('.'), value: text(node), at: placeOf(file, node), isCertain: isSure }
      : [];
  });
  const hasUnknownPorts = ![mode, ...ports.map(({ value }) => value)].every(isKnown);
  const mayUseOtherPorts = usesHostNetwork || hasOwnAddress || file.mayBeReshaped || hasUnknownPorts;
  return merged([
    { count: 1, settings: imageAndPrivileges(file, yaml, service), memoryLimits, mayUseOtherPorts },
    ...(hasOwnAddress && !usesHostNetwork ? [] : ports).map((port) => portIn(port, usesHostNetwork)),
    ...mounts.map((mount) => mountIn({ ...mount, user }, file.resolve)),
  ]);
}

/** The files that `include` and `extends` name. Of one that is extended, only a part may be used. */
function namedFiles(file: ComposeFile, yaml: ComposeYaml, root: unknown): (ComposeFile | undefined)[] {
  const included = yaml.items(yaml.field(root, 'include')).flatMap((item) => {
    const path = yaml.field(item, 'path') ?? item;
    return isScalar(path) ? [path] : yaml.items(path);
  });
  const extended = [...yaml.entries(yaml.field(root, 'services')).values()]
    .map((service) => yaml.field(service, 'extends', 'file'))
    .filter(isScalar);
  const open = (nodes: readonly unknown[]): (ComposeFile | undefined)[] =>
    [...new Set(nodes.map((node) => textOf(node, file)))].map(file.open);
  return [...open(included), ...open(extended).map((base) => base && { ...base, isCertain: () => false })];
}

function containersOfFile(tree: Tree, file: ComposeFile): { containers: Containers; named: ComposeFile[] } {
  const { content, isRead, mayBeReshaped } = file;
  const { yaml, flaw, isPartial } = readCompose(content.text);
  const flaws =
    flaw && !mayBeReshaped ? [{ ...flaw, at: content.locate(flaw.start, flaw.end), isCertain: isRead }] : [];
  const skip = (cause: string, advice: string): void =>
    noteUnchecked(tree, { at: content.locate(0, 1), cause, advice });
  const unread: Setting = { kind: 'unread', value: file.path, at: content.locate(0, 1), isUnused: !isRead };
  if (!yaml) {
    if (isRead && flaws.length === 0)
      skip('This Compose file is not plain YAML as it stands here', 'Try it with "docker compose config".');
    return { containers: merged([{ flaws, settings: [unread], mayUseOtherPorts: true }]), named: [] };
  }
  // The first version of the format has the services at the top.
  const services = yaml.roots.flatMap((root) =>
    [...yaml.entries(yaml.field(root, 'services') ?? root)].map((entry) =>
      containersOfService(file, yaml, root, entry),
    ),
  );
  const named = yaml.roots.flatMap((root) => namedFiles(file, yaml, root));
  if (!yaml.isComplete) {
    const limits = `${MOST_MERGES} merges in a chain or ${count(MOST_STEPS, 'item')}`;
    skip(`This Compose file's aliases go past the limit of ${limits}`, 'Write it with fewer aliases.');
  }
  const mayUseOtherPorts = isPartial || !yaml.isComplete || flaw !== undefined || named.includes(undefined);
  const mounts = yaml.roots.flatMap((root) => indirectMounts(file, yaml, root));
  const settings = mayUseOtherPorts || mayBeReshaped ? [...mounts, unread] : mounts;
  return {
    containers: merged([...services, { flaws, settings, mayUseOtherPorts }]),
    named: named.filter((other) => other !== undefined),
  };
}

/** Those of the files, and of the files that they name. */
export function containersOfCompose(tree: Tree, files: readonly ComposeFile[]): Containers {
  const pending = [...files];
  const seen = new Set(files.map(({ path }) => path));
  const all: Containers[] = [];
  for (const file of pending) {
    const { containers, named } = containersOfFile(tree, file);
    all.push(containers);
    pending.push(...named.filter(({ path }) => !seen.has(path) && seen.add(path)));
  }
  return merged(all);
}
