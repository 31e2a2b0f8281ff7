// The three ways in which a request asks for a mount, and what Docker does on the NAS's disk for one.
import { posix } from 'node:path';
import { APPS_DIR, isOnDataVolume, shareRootOf } from '../../../adm/folders';
import type { MountRecord } from '../../../package/docker-record';
import { isWithin } from '../../../support/paths';
import type { Json } from '../json';
import { limitName, Refusal } from '../refusals';
import type { NasDisk } from '../types';
import type { Volume } from './volumes';

/** Its source is empty for an anonymous volume that is still to be made. */
export interface Mount extends Omit<MountRecord, 'wasMade'> {
  /** `--mount` refuses a source that is missing, where `-v` makes it. */
  readonly needsSource?: boolean;
  readonly volume?: Volume;
  wasMade?: boolean;
}

/** A mode has one word of each kind at most. */
const MODE_KINDS = [/^r[ow]$/, /^[zZ]$/, /^r?(shared|slave|private)$/, /^nocopy$/, /^(consistent|cached|delegated)$/];

export function mountsOf(request: Json): Mount[] {
  const host = request.at('HostConfig');
  const mounts = [...host.at('Binds').texts.map(fromBind), ...host.at('Mounts').items.flatMap(fromMount)];
  const targets = new Set<string>();
  for (const { target } of mounts) {
    if (targets.has(target)) throw new Refusal(400, `Duplicate mount point: ${target}`);
    targets.add(target);
  }
  const anonymous = request.at('Volumes').entries.map(([target]) => checked('volume', '', target, false));
  return [...mounts, ...anonymous.filter(({ target }) => !targets.has(target))];
}

function fromBind(text: string): Mount {
  const [source = '', target, mode = 'rw', ...rest] = text.split(':');
  if (target === undefined) return checked('volume', '', source, false);
  if (source === '' || rest.length > 0) throw new Refusal(400, `invalid volume specification: '${text}'`);
  const modes = mode.split(',');
  const kinds = MODE_KINDS.filter((kind) => modes.some((one) => kind.test(one)));
  if (kinds.length !== modes.length) throw new Refusal(400, `invalid mode: ${mode}`);
  return checked(source.startsWith('/') ? 'bind' : 'volume', source, target, modes.includes('ro'));
}

function fromMount(mount: Json): Mount[] {
  const kind = mount.at('Type').text;
  if (kind !== 'bind' && kind !== 'volume') return [];
  const needsSource = kind === 'bind' && !mount.at('BindOptions', 'CreateMountpoint').isTrue;
  return [
    { ...checked(kind, mount.at('Source').text, mount.at('Target').text, mount.at('ReadOnly').isTrue), needsSource },
  ];
}

function checked(kind: Mount['kind'], source: string, target: string, isReadOnly: boolean): Mount {
  const mount = {
    kind,
    source: kind === 'bind' ? cleanPath(kind, source) : source,
    target: cleanPath(kind, target),
    isReadOnly,
  };
  if (mount.target === '/') throw invalid(kind, "invalid specification: destination can't be '/'");
  return mount;
}

function cleanPath(kind: Mount['kind'], path: string): string {
  limitName(path);
  if (!path.startsWith('/') || path.includes('\0')) {
    throw invalid(kind, `invalid mount path: '${path}' mount path must be absolute`);
  }
  return posix.resolve(path);
}

function invalid(kind: Mount['kind'], problem: string): Refusal {
  return new Refusal(400, `invalid mount config for type "${kind}": ${problem}`);
}

/** Only inside a share or an app's home that the sandbox has is it sure that a NAS lacks the path too. */
export async function refuseMissingSources(mounts: readonly Mount[], disk: NasDisk): Promise<void> {
  for (const { source } of mounts.filter((mount) => mount.needsSource)) {
    const root = isWithin(source, APPS_DIR)
      ? source.split('/', APPS_DIR.split('/').length + 1).join('/')
      : shareRootOf(source);
    if (root !== undefined && (await disk.exists(root)) && !(await disk.exists(source))) {
      throw invalid('bind', `bind source path does not exist: ${source}`);
    }
  }
}

/** A source among the system's files, such as /etc/localtime or a device, is taken to be there on a NAS. */
export async function makeSources(mounts: readonly Mount[], disk: NasDisk): Promise<void> {
  for (const mount of mounts) {
    const { source } = mount;
    if (!(isOnDataVolume(source) || isWithin(source, APPS_DIR)) || mount.needsSource || (await disk.exists(source)))
      continue;
    await disk.makeFolder(source);
    mount.wasMade = true;
  }
}
