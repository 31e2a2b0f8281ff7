import { Parser } from 'htmlparser2';
import type { Reference } from './sources';

const URL_ATTRIBUTES = new Set(['src', 'href', 'action', 'poster', 'data']);

export function referencesInMarkup(text: string): Reference[] {
  const references: Reference[] = [];
  const page = { hasBase: false };
  const parser: Parser = new Parser({
    onopentagname(name): void {
      page.hasBase ||= name === 'base';
    },
    onattribute(name, path): void {
      const offset = URL_ATTRIBUTES.has(name)
        ? text.slice(parser.startIndex, parser.endIndex + 1).lastIndexOf(path)
        : -1;
      if (offset >= 0) references.push({ path, start: parser.startIndex + offset });
    },
  });
  parser.end(text);
  // With <base>, a relative address starts somewhere else.
  return page.hasBase ? [] : references;
}
