import { member, scalarText, type JsonNode } from '../support/json/node';
import { quote } from '../support/wording';
import { namesIn, type SettingsDocument } from './document';
import { ARCHITECTURE_MARK, type Mapping } from './settings';

/** `bound` is the folder that the path starts at, and may not leave. */
export function pathIn(node: JsonNode, document: SettingsDocument, bound: string): string {
  const names = namesIn(node, document);
  const written = quote(scalarText(node) ?? '');
  if (names.includes('..')) document.refuse(node, `${written} must stay inside ${bound}, so it cannot have "..".`);
  if (names.some((name) => name !== name.trim()))
    document.refuse(node, `${written} has a space at the edge of a name. Remove it.`);
  const path = names.join('/');
  const stranger = path.match(/\$?\{\w+\}/g)?.find((mark) => mark !== ARCHITECTURE_MARK);
  if (stranger) document.refuse(node, `${quote(stranger)} stands for nothing. Did you mean "${ARCHITECTURE_MARK}"?`);
  return path;
}

export function mappingIn(item: JsonNode, document: SettingsDocument): Mapping {
  const [fromNode, toNode] = [member(item, 'from') ?? item, member(item, 'to') ?? item];
  const from = pathIn(fromNode, document, "this file's folder");
  if (from === '') document.refuse(fromNode, "map.from must name a file or a folder inside this file's folder.");
  const to = pathIn(toNode, document, 'the package');
  return {
    file: document.file,
    start: fromNode.start,
    end: fromNode.end,
    from,
    to,
    isIntoFolder: to === '' || scalarText(toNode)?.endsWith('/') === true,
    architectures: member(item, 'architecture')?.children.map((node) => scalarText(node) ?? ''),
  };
}
