// The pages under docs/rules.
import { RULES } from '../rules';
import { INSTALLER_ERRORS } from '../src/adm/installer-errors';
import type { Rule } from '../src/lint/rule';
import { explain, factsOf, type Listing } from '../src/report/rules/explanation';
import { groupOf } from '../src/settings/selectors';
import { fenced, paragraphs, plain, table } from './markdown';

export const GROUPS: readonly string[] = [...new Set(RULES.map(({ id }) => groupOf(id)))];

const SUBJECTS: Readonly<Record<string, string>> = {
  layout: 'The folders and files that every package needs.',
  config: 'The content of `CONTROL/config.json`.',
  version:
    'A new version. These rules run only [with a previous version, or for a release](../command.md#a-new-version).',
  ports: 'Guideline: take no port from an ASUSTOR service. See [the table of ports](../ports.md).',
  permissions: 'Guideline: working files belong to admin and the administrators, with mode 766.',
  paths: "Guideline: users browse the data volumes alone, and an app's files stay in its home.",
  case: 'Guideline: names are case-sensitive.',
  scripts: 'The hooks, and what they source or run from the package. See [the shell on a NAS](../busybox.md).',
  rehearsal: 'What shows only when the hooks run. See [the rehearsal](../rehearsal.md).',
  analysis: 'What could not be checked.',
  payload: 'The files beside `CONTROL`.',
  archive: 'A built `.apk`, from any packer. See [the format](../apk-format.md).',
  settings: 'Your own [settings and suppressions](../settings.md).',
};

const rulesOf = (group: string): Rule[] => RULES.filter(({ id }) => groupOf(id) === group);
const linkTo = ({ id }: Rule): string => `[${id}](${groupOf(id)}.md#${id.replace('/', '')})`;

function subjectOf(group: string): string {
  const subject = SUBJECTS[group];
  if (subject === undefined) throw new Error(`Say in scripts/rule-docs.ts what the group ${group} is about.`);
  return subject;
}

function listingsText(label: string, listings: readonly Listing[]): string {
  const parts = listings.map(({ title, text }) =>
    text === undefined ? `${plain(title)}.` : paragraphs(`${plain(title)}:`, fenced(text)),
  );
  return `**${label}.** ${paragraphs(...parts)}`;
}

async function ruleSection(rule: Rule): Promise<string> {
  const explanation = await explain(rule);
  const facts = factsOf(rule, explanation).map(([label, value]) => `- ${label}: ${plain(value)}`);
  return paragraphs(
    `## ${rule.id}`,
    plain(`${rule.summary} ${rule.why}`),
    facts.join('\n'),
    listingsText('Wrong', explanation.wrong),
    'That gives:',
    fenced(explanation.output),
    listingsText('Right', explanation.right),
  );
}

export async function groupPage(group: string): Promise<string> {
  return paragraphs(
    `# Rules: ${group}`,
    `${subjectOf(group)} Each example is a change to a small, sound package called notes. [All rules](README.md).`,
    ...(await Promise.all(rulesOf(group).map(ruleSection))),
  );
}

export function ruleIndex(): string {
  const groups = GROUPS.flatMap((group) => [
    `## ${group}`,
    subjectOf(group),
    table(
      ['Rule', 'Level', 'Finds'],
      rulesOf(group).map((rule) => [linkTo(rule), rule.severity, plain(rule.summary)]),
    ),
  ]);
  const errors = [...INSTALLER_ERRORS].map(([number, meaning]) => {
    const rules = RULES.filter(({ installerErrors }) => installerErrors?.includes(number));
    return [String(number), meaning, rules.map(linkTo).join(', ') || 'None'];
  });
  return paragraphs(
    '# Rules',
    '`asustor-apk rules ID` prints the same text. A rule may lower its level where it is less sure, and [settings](../settings.md) can change or silence any of them.',
    table(
      ['Level', 'Means', 'By default'],
      [
        [
          'error',
          "The package will not install or run, takes a port of ADM's, or breaks a name or format that the guide fixes",
          'Fails the check; nothing is packed',
        ],
        ['warning', 'It breaks another review guideline, or is very likely a bug', 'Shown'],
        ['notice', 'Advice, or something that packing puts right', 'Shown'],
      ],
    ),
    ...groups,
    "## App Central's error numbers",
    'The meanings come from a community client, not from ASUSTOR.',
    table(['Number', 'Meaning', 'Rules that prevent it'], errors),
  );
}
