import { DOCKER_LIMITS, limitItems, limitName, Refusal, refuse } from '../refusals';
import { isOldSpellingOf } from './compose';
import type { Container } from './container';
import { Store } from './store';
import { isValidName, NAME_CHARACTERS } from './volumes';

/** The containers by name and id. What they do is in life-cycle.ts. */
export class Containers extends Store<Container> {
  constructor() {
    super('containers');
  }

  lookUp(reference: string): Container | undefined {
    limitName(reference);
    const name = reference.replace(/^\//, '');
    return this.named(name) ?? this.all.find((one) => isOldSpellingOf(name, one)) ?? this.byIdPrefix(reference);
  }

  find(reference: string): Container {
    return this.lookUp(reference) ?? refuse(404, `No such container: ${reference}`);
  }

  /** The name without its slash, if it is valid and free. */
  freeName(wanted: string): string {
    const name = wanted.replace(/^\//, '');
    if (!isValidName(name)) {
      throw new Refusal(400, `Invalid container name (${wanted}), only ${NAME_CHARACTERS} are allowed`);
    }
    const holder = this.named(name);
    if (holder === undefined) return name;
    throw new Refusal(
      409,
      `Conflict. The container name "/${name}" is already in use by container "${holder.id}". You have to remove (or rename) that container to be able to reuse that name.`,
    );
  }

  /** Each of these swells every list of containers, however short the request that asked for it. */
  needRoomFor({ mounts = 0, networks = 0, ports = 0 }): void {
    limitItems(mounts + this.sumOf((one) => one.mounts.length), 'mounts');
    limitItems(networks + this.sumOf((one) => one.networks.size), 'network endpoints');
    limitItems(ports + this.sumOf((one) => one.bindings.length), 'published ports', DOCKER_LIMITS.ports);
  }
}
