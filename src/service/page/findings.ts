// A package's findings by file, with filters by level.
import type { ExcerptLine } from '../../lint/finding';
import type { JsonRule } from '../../report/rules/json';
import { groupBy } from '../../support/collections';
import { SEVERITIES } from '../../support/severity';
import { count, list } from '../../support/wording';
import { button, element } from './dom';
import type { ShownFinding } from './verdict';

type Rules = ReadonlyMap<string, JsonRule>;

/** Thousands of findings at once would freeze the page. */
const BATCH = 200;

function sourceLine({ line, text, mark }: ExcerptLine): HTMLElement[] {
  const parts = mark
    ? [text.slice(0, mark.start), element('mark', '', text.slice(mark.start, mark.end) || ' '), text.slice(mark.end)]
    : [text];
  return [element('span', 'number', String(line)), element('span', '', ...parts)];
}

function explanation({ summary, why, authority, installerErrors }: JsonRule): HTMLElement {
  return element(
    'details',
    '',
    element('summary', '', 'About this rule'),
    element('p', '', `${summary} ${why}`),
    installerErrors.length > 0 &&
      element('p', '', `App Central shows it as error ${list(installerErrors.map(String), 'or')}.`),
    element('p', 'quiet', `Rests on: ${authority}`),
  );
}

function findingItem(finding: ShownFinding, rules: Rules): HTMLElement {
  const { rule, severity, message, line, excerpt, fixable, isSilenced } = finding;
  const [words = '', ...toPaste] = message.split('\n');
  const known = rules.get(rule);
  return element(
    'li',
    `finding ${severity}`,
    element(
      'header',
      '',
      element('span', 'level', severity),
      element('code', '', rule),
      line !== undefined && element('span', 'quiet', `line ${line}`),
      isSilenced && element('span', 'silenced', 'silenced by the package'),
      fixable && element('span', 'quiet', 'lint --fix mends this'),
    ),
    excerpt && element('pre', 'source', ...excerpt.flatMap(sourceLine)),
    element('p', '', words),
    toPaste.length > 0 && element('pre', '', toPaste.join('\n')),
    known && explanation(known),
  );
}

function byFile(findings: readonly ShownFinding[], rules: Rules): HTMLElement[] {
  return [...groupBy(findings, ({ file }) => file)].map(([file, own]) => {
    const items = element('ul', '', ...own.map((finding) => findingItem(finding, rules)));
    return element('section', 'file', element('h3', '', file === '.' ? 'The whole package' : file), items);
  });
}

export function findingsView(findings: readonly ShownFinding[], rules: Rules): HTMLElement[] {
  if (findings.length === 0) return [];
  const files = element('div', 'files');
  const boxes = new Map(SEVERITIES.map((severity) => [severity, element('input', '')]));
  const draw = (most: number): void => {
    const wanted = findings.filter(({ severity }) => boxes.get(severity)?.checked);
    files.replaceChildren(...byFile(wanted.slice(0, most), rules));
    if (wanted.length === 0) files.append(element('p', 'quiet', 'The filters hide every finding.'));
    if (wanted.length <= most) return;
    const showMore = (): void => {
      draw(most + BATCH);
      files.querySelectorAll('summary')[most]?.focus();
    };
    files.append(button(`Show more (${count(wanted.length - most, 'finding')} left)`, '', showMore));
  };
  const labels = [...boxes].map(([level, box]) => {
    box.type = 'checkbox';
    box.checked = true;
    box.addEventListener('change', () => draw(BATCH));
    return element('label', level, box, count(findings.filter(({ severity }) => severity === level).length, level));
  });
  const filters = element('div', 'filters', ...labels);
  filters.setAttribute('role', 'group');
  filters.setAttribute('aria-label', 'Levels to show');
  draw(BATCH);
  return [filters, files];
}
