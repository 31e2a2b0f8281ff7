// CONTROL/config.json, parsed, with this build's stamp laid over it.
import { CONFIG } from '../../adm/layout';
import { controlFile } from '../../package/control';
import { textOf } from '../../package/file-text';
import { fact, type Package, type Stamp } from '../../package/package';
import type { Place } from '../../package/place';
import { member, scalarText, type JsonNode, type Span } from '../../support/json/node';
import { parseJson, type SyntaxFault } from '../../support/json/parse';
import type { Text } from '../../support/text';

export interface ConfigDocument {
  /** As it is spelled on disk. */
  readonly path: string;
  readonly source: Text;
  readonly syntaxFaults: readonly SyntaxFault[];
  /** Absent where the file is too broken to read. */
  readonly root?: JsonNode;
}

function withMember(object: JsonNode, name: string, change: (old?: JsonNode) => JsonNode): JsonNode {
  const old = member(object, name);
  return { ...object, children: [...object.children.filter((child) => child !== old), change(old)] };
}

function stamped(root: JsonNode, stamp: Stamp): JsonNode {
  let general = member(root, 'general');
  if (general?.type !== 'object') return root;
  for (const name of ['version', 'architecture'] as const) {
    const scalar = stamp[name];
    if (scalar === undefined) continue;
    const brace: Span = { start: general.start, end: general.start + 1 };
    general = withMember(general, name, (old) => ({
      ...(old ?? { ...brace, key: { ...brace, name } }),
      type: 'string',
      scalar,
      children: [],
    }));
  }
  const section = general;
  return withMember(root, 'general', () => section);
}

export const configOf = fact(({ tree, stamp }): ConfigDocument | undefined => {
  const file = controlFile(tree, CONFIG);
  if (!file) return undefined;
  const source = textOf(tree, file);
  const { root, faults } = parseJson(source.text);
  return { path: file.path, source, syntaxFaults: faults, root: root && stamped(root, stamp) };
});

/** The value at a path of keys. A key in the wrong case stands in for the right one, so that it is one finding. */
export function configNode(pkg: Package, ...path: readonly string[]): JsonNode | undefined {
  return path.reduce(
    (parent, name) =>
      member(parent, name) ?? parent?.children.find(({ key }) => key?.name.toLowerCase() === name.toLowerCase()),
    configOf(pkg)?.root,
  );
}

export function generalText(pkg: Package, key: string): string | undefined {
  return scalarText(configNode(pkg, 'general', key));
}

/** Where a span of config.json is. */
export function inConfig(pkg: Package, { start, end }: Span): Place {
  return { file: configOf(pkg)?.path ?? CONFIG, start, end };
}
