// A Compose file's YAML, with its aliases and merges followed.
import { isAlias, isMap, isScalar, isSeq, parseAllDocuments, visit, type YAMLError, type YAMLMap } from 'yaml';

export const MOST_MERGES = 200;
/** Aliases let a small file name one long list many times over. */
export const MOST_STEPS = 200_000;

export class ComposeYaml {
  /** One for each document of the file; none where it has errors. */
  readonly roots: readonly unknown[];
  readonly errors: readonly YAMLError[];
  /** False once a limit has left something unread. */
  isComplete = true;
  private steps = MOST_STEPS;
  private readonly targets = new Map<unknown, unknown>();
  private readonly fields = new Map<YAMLMap, Map<string, unknown>>();

  constructor(text: string) {
    // Every scalar stays a string, so that 22:22 is no number in base 60.
    const documents = parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
    this.errors = documents.flatMap(({ errors }) => errors);
    const sound = this.errors.length > 0 ? [] : documents;
    this.roots = sound.map(({ contents }) => contents);
    const anchors = new Map<string, unknown>();
    for (const document of sound) {
      visit(document, {
        Node: (_, node) => {
          if (isAlias(node)) this.targets.set(node, anchors.get(node.source));
          else if (node.anchor) anchors.set(node.anchor, node);
        },
      });
    }
  }

  private real(node: unknown): unknown {
    return isAlias(node) ? this.targets.get(node) : node;
  }

  private spend(steps: number): boolean {
    this.isComplete &&= (this.steps -= steps) > 0;
    return this.steps > 0;
  }

  /** A map's own keys, and then those that it merges. */
  entries(holder: unknown, depth = 0): ReadonlyMap<string, unknown> {
    const map = this.real(holder);
    const entries = new Map<string, unknown>();
    if (!isMap(map)) return entries;
    const known = this.fields.get(map);
    if (known) return known;
    // Filed before it is filled, so that a map that merges itself comes to an end.
    this.fields.set(map, entries);
    const named = map.items.map(({ key, value }) => [isScalar(key) ? String(key.value) : '', value] as const);
    for (const [name, value] of named) if (name !== '<<') entries.set(name, this.real(value));
    const bases = named.flatMap(([name, value]) => (name === '<<' ? [value, ...this.items(value)] : []));
    if (bases.length > 0 && depth >= MOST_MERGES) this.isComplete = false;
    for (const base of depth < MOST_MERGES ? bases : []) {
      const inherited = this.entries(base, depth + 1);
      if (!this.spend(inherited.size)) break;
      for (const [name, value] of inherited) if (!entries.has(name)) entries.set(name, value);
    }
    return entries;
  }

  field(holder: unknown, ...keys: readonly string[]): unknown {
    return keys.reduce((node, key) => this.entries(node).get(key), holder);
  }

  items(node: unknown): unknown[] {
    const list = this.real(node);
    return isSeq(list) && this.spend(list.items.length) ? list.items.map((item) => this.real(item)) : [];
  }
}
