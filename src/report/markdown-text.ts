// Puts a package's text into GitHub's Markdown so that it stays text, in a paragraph or a table's cell.
import { printable } from '../support/wording';

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '|': '&#124;' };

function escaped(text: string): string {
  return printable(text)
    .replace(/[\\`*[\]~$]|(?<![\p{L}\d])_|_(?![\p{L}\d])|:(?=\/\/)|(?<=www)\./giu, '\\$&')
    .replace(/[&<>|]/g, (character) => ENTITIES[character] ?? character);
}

/** GitHub finds mentions, issue numbers and emoji after it has undone every escape, so a zero-width space splits them. */
export function prose(text: string): string {
  return escaped(text).replace(/@|(?<!&)#(?=\d)|\bGH-(?=\d)|:(?=[\w+-]+:)/gi, '$&&#8203;');
}

/** GitHub looks for no mention in code, so this is safe to copy from. */
export function code(text: string): string {
  if (/^[\p{L}\d_./:+ -]+$/u.test(text)) return `\`${text}\``;
  return `<code>${escaped(text).replaceAll('@', '&#64;')}</code>`;
}

/** `label` is Markdown already. */
export function link(label: string, url: string | undefined): string {
  return url === undefined ? label : `[${label}](${url})`;
}

/** A path as a part of a URL, with nothing left in it that could end a Markdown link. */
export function uriPath(path: string): string {
  // The round trip replaces a lone surrogate, which encodeURIComponent refuses.
  return encodeURIComponent(Buffer.from(path).toString())
    .replaceAll('%2F', '/')
    .replaceAll('(', '%28')
    .replaceAll(')', '%29');
}

export function tableRow(cells: readonly string[]): string {
  return `| ${cells.join(' | ')} |`;
}

export function tableHead(titles: readonly string[]): string {
  return `${tableRow(titles)}\n${tableRow(titles.map(() => '---'))}`;
}
