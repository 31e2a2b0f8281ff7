// What a Compose file publishes and mounts.
import { isAlias, isMap, isScalar, isSeq, parseDocument, visit, type Scalar } from 'yaml';
import type { Place } from '../../package/place';
import type { Document } from '../shell/values/document';
import { isKnown, UNKNOWN } from '../shell/values/value';
import { merged, OWN_ADDRESS_DRIVER, parseMount, parsePublished, type Containers } from './specs';

export interface ComposeFile {
  readonly content: Document;
  /** Whether a hook surely starts this service as the file has it. */
  readonly isCertain: (service: string) => boolean;
  /** The value of a variable; undefined where it is not set. */
  readonly variable: (name: string) => string | undefined;
  readonly resolve: (path: string) => string;
}

const MOST_MERGES = 4;
/** Aliases let a small file name one long list many times over. */
const MOST_ITEMS = 20_000;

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

export function containersOfCompose(file: ComposeFile): Containers {
  // Every scalar stays a string, so that 22:22 is no number in base 60.
  const document = parseDocument(file.content.text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  if (document.errors.length > 0) return { published: [], mounts: [], mayUseOtherPorts: true };
  const anchors = new Map<string, unknown>();
  visit(document, {
    Value(_, node): void {
      if (node.anchor) anchors.set(node.anchor, node);
    },
  });

  let budget = MOST_ITEMS;
  const real = (node: unknown): unknown => (isAlias(node) ? anchors.get(node.source) : node);
  const itemsOf = (node: unknown): unknown[] => {
    const list = real(node);
    return isSeq(list) && (budget -= list.items.length) > 0 ? list.items.map(real) : [];
  };
  const field = (holder: unknown, key: string, depth = 0): unknown => {
    const map = real(holder);
    if (!isMap(map) || depth > MOST_MERGES || (budget -= depth) < 0) return undefined;
    const bases: unknown = map.get('<<', true);
    return (
      real(map.get(key, true)) ?? [bases, ...itemsOf(bases)].map((base) => field(base, key, depth + 1)).find(Boolean)
    );
  };
  const textOf = (node: unknown): string => (isScalar(node) ? interpolate(String(node.value), file) : '');
  const placeOf = ({ range }: Scalar): Place => file.content.locate(range?.[0] ?? 0, range?.[1] ?? 0);

  const namesIn = (node: unknown): string[] =>
    (isMap(node) ? node.items.map(({ key }) => key) : itemsOf(node)).map(textOf);
  const networks = field(document.contents, 'networks');
  const givesOwnAddress = (network: string): boolean =>
    OWN_ADDRESS_DRIVER.test(textOf(field(field(networks, network), 'driver')));

  const containersOfService = (name: string, service: unknown): Containers => {
    const isCertain = file.isCertain(name) && field(service, 'profiles') === undefined;
    /** Each item in the short spelling, with the scalar that a finding sits on. */
    const specs = (
      key: string,
      anchorKey: string,
      shorten: (part: (name: string) => string) => string,
    ): { spec: string; at: Place }[] =>
      itemsOf(field(service, key)).flatMap((item) => {
        const anchor = isScalar(item) ? item : field(item, anchorKey);
        if (!isScalar(anchor)) return [];
        return {
          spec: isScalar(item) ? textOf(item) : shorten((name) => textOf(field(item, name))),
          at: placeOf(anchor),
        };
      });
    const usesHostNetwork = textOf(field(service, 'network_mode')) === 'host';
    const ports = specs(
      'ports',
      'published',
      (part) => `${part('host_ip')}:${part('published')}:${part('target')}/${part('protocol') || 'tcp'}`,
    );
    const mounts = specs(
      'volumes',
      'source',
      (part) => `${part('source')}:target:${part('read_only') === 'true' ? 'ro' : 'rw'}`,
    );
    const joined = namesIn(field(service, 'networks'));
    return {
      published:
        usesHostNetwork || (joined.length > 0 && joined.every(givesOwnAddress))
          ? []
          : ports.flatMap(({ spec, at }) => parsePublished(spec.replace(/^:/, ''), { at, isCertain }) ?? []),
      mounts: mounts.flatMap(({ spec, at }) => parseMount(spec, { at, isCertain }, file.resolve) ?? []),
      mayUseOtherPorts: usesHostNetwork || ports.some(({ spec }) => !isKnown(spec)),
    };
  };
  // The first version of the format has the services at the top.
  const services = field(document.contents, 'services') ?? document.contents;
  return merged(isMap(services) ? services.items.map(({ key, value }) => containersOfService(textOf(key), value)) : []);
}
