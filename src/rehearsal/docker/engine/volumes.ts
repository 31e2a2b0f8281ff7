import { APPS_DIR } from '../../../adm/folders';
import { Json } from '../json';
import { limitName, Refusal, refuse } from '../refusals';
import { Store } from './store';

/** Docker's own files. They are another app's, so a hook that reaches into them meets the sandbox's edge. */
export const DATA_ROOT = `${APPS_DIR}/docker-ce/docker_lib`;

export const NAME_CHARACTERS = '[a-zA-Z0-9][a-zA-Z0-9_.-]';

/** Containers and volumes are named alike. */
export function isValidName(name: string): boolean {
  limitName(name);
  return new RegExp(`^${NAME_CHARACTERS}+$`).test(name);
}

export interface Volume {
  readonly id: string;
  readonly name: string;
  readonly isAnonymous: boolean;
  readonly driver: string;
  readonly options: Readonly<Record<string, string>>;
  readonly labels: Readonly<Record<string, string>>;
}

export function mountPointOf(volume: Volume): string {
  return `${DATA_ROOT}/volumes/${volume.name}/_data`;
}

export class Volumes extends Store<Volume> {
  constructor(private readonly usersOf: (volume: Volume) => readonly { readonly id: string }[]) {
    super('volumes');
  }

  find(name: string): Volume {
    return this.named(name) ?? refuse(404, `get ${name}: no such volume`);
  }

  isUsed(volume: Volume): boolean {
    return this.usersOf(volume).length > 0;
  }

  /** Gives the one of that name where there is one. With no name it is anonymous. */
  create(name: string, request = new Json({})): Volume {
    if (name !== '' && !isValidName(name)) {
      throw new Refusal(
        400,
        `create ${name}: "${name}" includes invalid characters for a local volume name, only "${NAME_CHARACTERS}" are allowed. If you intended to pass a host directory, use absolute path`,
      );
    }
    const id = this.newId();
    return (
      this.named(name) ??
      this.add({
        id,
        name: name || id,
        isAnonymous: name === '',
        driver: request.at('Driver').text || 'local',
        options: request.at('DriverOpts').textFields,
        labels: request.at('Labels').textFields,
      })
    );
  }

  remove(volume: Volume): void {
    const users = this.usersOf(volume).map(({ id }) => id);
    if (users.length > 0) throw new Refusal(409, `remove ${volume.name}: volume is in use - [${users.join(', ')}]`);
    this.delete(volume);
  }
}
