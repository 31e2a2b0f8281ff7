// The output of `asustor-apk rules`.
import type { Rule } from '../../lint/rule';
import { explain, factsOf, type Listing } from './explanation';

const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');
const wrapped = (text: string): string => text.replace(/(.{1,100})(?: |$)/g, '$1\n').trimEnd();

function listingsText(listings: readonly Listing[]): string {
  return indented(
    listings.map(({ title, text }) => (text === undefined ? `${title}.` : `${title}:\n${indented(text)}`)).join('\n'),
  );
}

export function ruleList(rules: readonly Rule[]): string {
  const width = Math.max(...rules.map(({ id }) => id.length));
  return rules.map(({ id, severity, summary }) => `${id.padEnd(width)}  ${severity.padEnd(7)}  ${summary}\n`).join('');
}

export async function ruleText(rule: Rule): Promise<string> {
  const explanation = await explain(rule);
  const sections = [
    `${rule.id}\n${wrapped(rule.summary)}`,
    wrapped(rule.why),
    factsOf(rule, explanation)
      .map(([label, value]) => `${label}: ${value}`)
      .join('\n'),
    `Wrong:\n${listingsText(explanation.wrong)}`,
    `That gives:\n${indented(explanation.output)}`,
    `Right:\n${listingsText(explanation.right)}`,
  ];
  return `${sections.join('\n\n')}\n`;
}
