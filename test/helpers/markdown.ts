import { DomUtils, parseDocument } from 'htmlparser2';
import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';

/** Renders GitHub's Markdown with raw HTML let through, so that anything injected shows as an element. */
export function rendered(markdown: string) {
  const html = micromark(markdown, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });
  const { children } = parseDocument(html);
  const all = (tag: string, within = children) => DomUtils.getElementsByTagName(tag, within);
  const rowsOf = (body: (typeof children)[number]) =>
    all('tr', [body]).map((row) => all('td', [row]).map((cell) => DomUtils.textContent(cell)));
  return {
    html,
    tags: new Set(DomUtils.findAll(() => true, children).map(({ name }) => name)),
    links: all('a').map(({ attribs }) => attribs.href),
    /** The text of each cell, by table and row. */
    tables: all('tbody').map(rowsOf),
    /** Where GitHub looks for mentions. */
    textOutsideCode: DomUtils.textContent(parseDocument(html.replace(/<code>.*?<\/code>/gs, ' '))),
  };
}
