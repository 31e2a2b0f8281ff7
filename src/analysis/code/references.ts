// The files that a page or a style sheet refers to.
import type { Reference, Source } from './sources';

/** What may be an attribute with an address. Only a parser can tell it from a comment, a script or plain text. */
const ADDRESS =
  /=(?<=(?:src|href|action|poster|data)\s{0,8}=)\s{0,8}(?="([^"]{1,2000})"|'([^']{1,2000})'|([^\s"'>]{1,2000}))/gi;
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

const withoutQuery = (address: string): string => address.replace(/[?#].*/s, '');
const namesFile = (path: string): boolean => !/^$|^\/\/|[:<{$]/.test(path);

function mayHaveInMarkup(text: string, matters: (path: string) => boolean): boolean {
  const addresses = Array.from(text.matchAll(ADDRESS), ([, double, single, bare]) => double ?? single ?? bare ?? '');
  return [...new Set(addresses.map(withoutQuery))].some(matters);
}

/** The references that `matters` accepts. A page is parsed only where its text shows that it may have one. */
export async function referencesIn(
  { path, text }: Source,
  matters: (path: string) => boolean = () => true,
): Promise<Reference[]> {
  const isWanted = (file: string): boolean => namesFile(file) && matters(file);
  const references = [
    ...(text.includes('url(') || text.includes('@import') ? matchesOf(CSS_REFERENCE, text) : []),
    ...(!path.endsWith('.css') && mayHaveInMarkup(text, isWanted)
      ? (await import('./markup')).referencesInMarkup(text)
      : []),
    ...(path.endsWith('.php') && /include|require/.test(text) ? matchesOf(PHP_INCLUDE, text) : []),
  ];
  return references.map((one) => ({ ...one, path: withoutQuery(one.path) })).filter((one) => isWanted(one.path));
}
