// The files that a page or a style sheet refers to.
import { Parser } from 'htmlparser2';
import type { Source } from './sources';

export interface Reference {
  /** As written, without a query or a fragment. */
  readonly path: string;
  readonly start: number;
}

const URL_ATTRIBUTES = new Set(['src', 'href', 'action', 'poster', 'data']);
const CSS_REFERENCE = /(?:url\(\s{0,8}["']?|@import\s{1,8}["'])([^"'()\s]{1,300})/dg;
const PHP_INCLUDE =
  /\b(?:include|require)(?:_once)?[\s(]{0,8}(?:(?:__DIR__|dirname\(__FILE__\))\s{0,8}\.\s{0,8}["']\/|["'](?!\/))([^"'$\n]{1,300})["']/dg;
const COMMENT = /\/\*[^]*?(?:\*\/|$)|(?<=^|\n)[ \t]{0,40}(?:\/\/|# )[^\n]*/g;

function matchesOf(pattern: RegExp, text: string): Reference[] {
  const code = text.replace(COMMENT, (comment) => ' '.repeat(comment.length));
  return [...code.matchAll(pattern)].map((match) => ({
    path: match[1] ?? '',
    start: match.indices?.[1]?.[0] ?? match.index,
  }));
}

function inMarkup(text: string): Reference[] {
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

export function referencesIn({ path, text }: Source): Reference[] {
  const references = [
    ...(text.includes('url(') || text.includes('@import') ? matchesOf(CSS_REFERENCE, text) : []),
    ...(!path.endsWith('.css') && /(?:src|href|action|poster|data)=/i.test(text) ? inMarkup(text) : []),
    ...(path.endsWith('.php') && /include|require/.test(text) ? matchesOf(PHP_INCLUDE, text) : []),
  ];
  return references
    .map((one) => ({ ...one, path: one.path.replace(/[?#].*/s, '') }))
    .filter((one) => !/^$|^\/\/|[:<{$]/.test(one.path));
}
