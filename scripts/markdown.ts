// Markdown for the project's own text. A package's text goes through src/report/markdown-text.ts.
import { tableHead, tableRow } from '../src/report/markdown-text';

export const plain = (text: string): string => text.replace(/[\\*_<[$]/g, '\\$&');

export const fenced = (text: string): string => `\`\`\`text\n${text}\n\`\`\``;

export const paragraphs = (...parts: readonly string[]): string => parts.join('\n\n');

export function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  return [tableHead(titles), ...rows.map((row) => tableRow(row.map((cell) => cell.replaceAll('|', '\\|'))))].join('\n');
}
