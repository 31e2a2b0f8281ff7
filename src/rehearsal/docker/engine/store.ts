import { createHash } from 'node:crypto';
import { limitItems } from '../refusals';

/**
 * The same in every rehearsal. Letters and digits alternate, so that a hook's `docker ps | grep db`
 * or `grep 15` never matches an id by chance.
 */
export function idOf(seed: string): string {
  const bytes = createHash('sha256').update(seed).digest();
  return Array.from(bytes, (byte) => `${'abcdef'.charAt(byte % 6)}${Math.floor(byte / 6) % 10}`).join('');
}

export function shortId(id: string): string {
  return id.slice(0, 12);
}

/** A bounded set of things of one kind. */
export class Store<Item extends { readonly id: string; readonly name?: string }> {
  private readonly items = new Set<Item>();
  private serial = 0;

  constructor(private readonly kind: string) {}

  /** The newest first, as Docker lists them. */
  get all(): Item[] {
    return [...this.items].reverse();
  }

  has(item: Item): boolean {
    return this.items.has(item);
  }

  named(name: string): Item | undefined {
    return this.all.find((item) => item.name === name);
  }

  sumOf(sizeOf: (item: Item) => number): number {
    return this.all.reduce((sum, item) => sum + sizeOf(item), 0);
  }

  newId(): string {
    return idOf(`${this.kind} ${++this.serial}`);
  }

  add(item: Item): Item {
    limitItems(this.items.size + 1, this.kind);
    this.items.add(item);
    return item;
  }

  delete(item: Item): void {
    this.items.delete(item);
  }

  protected byIdPrefix(prefix: string): Item | undefined {
    const matches = this.all.filter((item) => item.id.startsWith(prefix));
    return prefix !== '' && matches.length === 1 ? matches[0] : undefined;
  }
}
