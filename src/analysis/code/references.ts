// The files that a page or a style sheet refers to.
import type { Source } from './sources';

export interface Reference {
  /** As written, without a query or a fragment. */
  readonly path: string;
  readonly start: number;
}

/** The parser is loaded only for a page that has an address with no scheme. */
const RELATIVE_ADDRESS = /(?:src|href|action|poster|data)\s{0,8}=\s{0,8}["']?(?!["']|https?:|data:|#)/i;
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

export async function referencesIn({ path, text }: Source): Promise<Reference[]> {
  const references = [
    ...(text.includes('url(') || text.includes('@import') ? matchesOf(CSS_REFERENCE, text) : []),
    ...(!path.endsWith('.css') && RELATIVE_ADDRESS.test(text)
      ? (await import('./markup')).referencesInMarkup(text)
      : []),
    ...(path.endsWith('.php') && /include|require/.test(text) ? matchesOf(PHP_INCLUDE, text) : []),
  ];
  return references
    .map((one) => ({ ...one, path: one.path.replace(/[?#].*/s, '') }))
    .filter((one) => !/^$|^\/\/|[:<{$]/.test(one.path));
}
