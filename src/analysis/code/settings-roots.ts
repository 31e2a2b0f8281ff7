// Browse roots in settings files. JSON, YAML, TOML, INI and .env all write a path as a key, a sign and the path.
import type { Document } from '../shell/values/document';
import { fileManagerTest, rootsOutsideVolumes, type BrowseRoot } from './roots';

export const SETTINGS_NAMES = /(\.(json|ya?ml|toml|ini|conf|cfg|env|properties)|(^|\/)config)$/i;
const NOT_SETTINGS =
  /(^|\/)((docker-)?compose[^/]*|package(-lock)?\.json|composer\.json|tsconfig[^/]*|manifest\.json)$|^CONTROL\/config\.json$/i;

const PATH_VALUE = /[:=][ \t]{0,8}(?:\[\s{0,40})?["']?(\/[^\s"',;\]}]{0,200})/g;
const KEY_BEFORE = /([\w-]+)["']?[ \t]*$/;

export function rootsInSettings(path: string, content: Document): BrowseRoot[] {
  if (NOT_SETTINGS.test(path)) return [];
  const { text } = content;
  const isFileManager = fileManagerTest({ path, text });
  return [...text.matchAll(PATH_VALUE)].flatMap(({ 0: whole, 1: value = '', index }) => {
    const before = text.slice(Math.max(0, index - 80), index);
    const line = before.slice(before.lastIndexOf('\n') + 1);
    if (/^\s*(#|;|\/\/)/.test(line) || value.startsWith('//')) return [];
    if (!rootsOutsideVolumes(KEY_BEFORE.exec(line)?.[1] ?? '', value, isFileManager)) return [];
    const end = index + whole.length;
    return { path: value, at: content.locate(end - value.length, end) };
  });
}
