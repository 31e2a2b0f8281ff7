import { limitItems, Refusal, refuse } from '../refusals';
import { familiarName } from './reference';
import { idOf, shortId, Store } from './store';

export interface Image {
  readonly id: string;
  /** Empty for a dangling image. */
  readonly names: Set<string>;
}

/** A container that was made from an image. */
interface User {
  readonly id: string;
  readonly isRunning: boolean;
}

export type Removal = { readonly Untagged: string } | { readonly Deleted: string };

export class Images extends Store<Image> {
  constructor(private readonly usersOf: (image: Image) => readonly User[]) {
    super('images');
  }

  lookUp(reference: string): Image | undefined {
    return this.byId(reference) ?? this.named(familiarName(reference));
  }

  find(reference: string): Image {
    return this.lookUp(reference) ?? refuse(404, `No such image: ${familiarName(reference)}`);
  }

  override named(name: string): Image | undefined {
    return this.all.find((image) => image.names.has(name));
  }

  isUsed(image: Image): boolean {
    return this.usersOf(image).length > 0;
  }

  /** Every image exists, and a name always leads to the same one. */
  pull(name: string): Image {
    const id = idOf(name);
    const image = this.all.find((known) => known.id === id) ?? this.add({ id, names: new Set() });
    this.tag(image, name);
    return image;
  }

  build(): Image {
    return this.add({ id: this.newId(), names: new Set() });
  }

  tag(image: Image, name: string): void {
    limitItems(this.sumOf(({ names }) => names.size) + 1, 'names of images');
    this.named(name)?.names.delete(name);
    image.names.add(name);
  }

  remove(reference: string, force: boolean): Removal[] {
    const image = this.find(reference);
    if (this.byId(reference) === undefined) return this.untag(image, reference, force);
    const conflict = this.conflictOf(image, force);
    if (conflict !== undefined) throw new Refusal(409, `conflict: unable to delete ${shortId(image.id)} ${conflict}`);
    return this.discard(image);
  }

  discard(image: Image): Removal[] {
    this.delete(image);
    return [...Array.from(image.names, (Untagged) => ({ Untagged })), { Deleted: `sha256:${image.id}` }];
  }

  private untag(image: Image, reference: string, force: boolean): Removal[] {
    const [user] = this.usersOf(image);
    if (user && !force && image.names.size === 1) {
      throw new Refusal(
        409,
        `conflict: unable to remove repository reference "${reference}" (must force) - container ${shortId(user.id)} is using its referenced image ${shortId(image.id)}`,
      );
    }
    const name = familiarName(reference);
    image.names.delete(name);
    const stays = image.names.size > 0 || this.conflictOf(image, force) !== undefined;
    return [{ Untagged: name }, ...(stays ? [] : this.discard(image))];
  }

  private conflictOf(image: Image, force: boolean): string | undefined {
    const users = this.usersOf(image);
    const running = users.find((user) => user.isRunning);
    if (running) return `(cannot be forced) - image is being used by running container ${shortId(running.id)}`;
    if (force) return undefined;
    if (image.names.size > 1) return '(must be forced) - image is referenced in multiple repositories';
    return users[0] && `(must be forced) - image is being used by stopped container ${shortId(users[0].id)}`;
  }

  private byId(reference: string): Image | undefined {
    return this.named(`${reference}:latest`) ? undefined : this.byIdPrefix(reference.replace(/^sha256:/, ''));
  }
}
