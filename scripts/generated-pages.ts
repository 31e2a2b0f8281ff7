import { format, resolveConfig } from 'prettier';
import { ACTION_PAGE, actionDocs } from './action-docs';
import { busyboxPage, portsPage } from './data-docs';
import { packagePage } from './package-docs';
import { GROUPS, groupPage, ruleIndex } from './rule-docs';

export const RULES_FOLDER = 'docs/rules';

const NOTE = '<!-- Made from the code by "npm run docs". -->';

/** The up-to-date text of each page that is made from the code, by its path from the repository's root. */
export async function generatedPages(): Promise<Map<string, string>> {
  const drafts = new Map([
    ['docs/package.md', packagePage()],
    ['docs/ports.md', portsPage()],
    ['docs/busybox.md', busyboxPage()],
    [`${RULES_FOLDER}/README.md`, ruleIndex()],
  ]);
  for (const group of GROUPS) drafts.set(`${RULES_FOLDER}/${group}.md`, await groupPage(group));
  const pages = new Map([[ACTION_PAGE, await actionDocs()]]);
  for (const [filepath, draft] of drafts) {
    // The examples must stay as they were linted, or the output beside them would be wrong.
    const options = { ...(await resolveConfig(filepath)), filepath, embeddedLanguageFormatting: 'off' } as const;
    pages.set(filepath, await format(`${NOTE}\n\n${draft}`, options));
  }
  return pages;
}
