// The values of config.json that a build should have replaced.
import { fact } from '../../package/package';
import { descendants, type JsonNode } from '../../support/json/node';
import { configOf } from './document';
import { isCommentKey } from './schema';

const MARKED =
  /##\w{1,60}##|__[A-Z][A-Z_]{0,60}__|\{\{[^{}]{1,60}\}\}|%(?![A-F]{2}%)[A-Z][A-Z_]{0,60}%|@[A-Z][A-Z_]{1,60}@|\$\{\w{1,60}\}/;
/** Where a word in capitals can be nothing else. */
const BARE = /^\$\w+$|\b(?:[A-Z]{1,20}_){0,4}(?:VERSION|ARCH|ARCHITECTURE|FIRMWARE)\b/;

/** Each such value, with the placeholder in it. */
export const placeholdersOf = fact((pkg): ReadonlyMap<JsonNode, string> => {
  const found = new Map<JsonNode, string>();
  const root = configOf(pkg)?.root;
  for (const node of root ? descendants(root) : []) {
    const key = node.key?.name ?? '';
    if (typeof node.scalar !== 'string' || /^(url|\$schema)$/.test(key) || isCommentKey(key)) continue;
    const match =
      MARKED.exec(node.scalar) ?? (/^(version|architecture|firmware)$/.test(key) ? BARE.exec(node.scalar) : null);
    if (match) found.set(node, match[0]);
  }
  return found;
});
