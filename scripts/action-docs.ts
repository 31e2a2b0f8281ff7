// The input and output tables of docs/action.md, made from action.yml.
import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { isMap, isScalar, parseDocument, type Document } from 'yaml';
import { tableHead, tableRow } from '../src/report/markdown-text';

export const ACTION_PAGE = 'docs/action.md';

function table(action: Document, section: 'inputs' | 'outputs'): string {
  const entries = action.get(section);
  const names = isMap(entries) ? entries.items.map(({ key }) => (isScalar(key) ? String(key.value) : '')) : [];
  const rows = names.map((name) => {
    const [fallback, description] = ['default', 'description'].map((key) => action.getIn([section, name, key]));
    const defaults = section === 'inputs' ? [typeof fallback === 'string' ? `\`${fallback}\`` : ''] : [];
    return tableRow([`\`${name}\``, ...defaults, String(description)]);
  });
  return [tableHead(section === 'inputs' ? ['Input', 'Default', 'Meaning'] : ['Output', 'Value']), ...rows].join('\n');
}

/** The up-to-date text of the page. Its paths are from the repository's root. */
export async function actionDocs(): Promise<string> {
  const action = parseDocument(readFileSync('action.yml', 'utf8'));
  let page = readFileSync(ACTION_PAGE, 'utf8');
  for (const section of ['inputs', 'outputs'] as const) {
    const [start, end] = [`<!-- ${section}: made from action.yml by "npm run docs" -->`, `<!-- end of ${section} -->`];
    const [from, to] = [page.indexOf(start), page.indexOf(end)];
    if (from < 0 || to < from) throw new Error(`${ACTION_PAGE} must hold ${start} and then ${end}.`);
    page = `${page.slice(0, from)}${start}\n\n${table(action, section)}\n\n${page.slice(to)}`;
  }
  return format(page, { ...(await resolveConfig(ACTION_PAGE)), filepath: ACTION_PAGE });
}
