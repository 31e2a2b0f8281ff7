// What opens the results of several packages: one verdict, and an index.
import { SEVERITIES } from '../../support/severity';
import { count } from '../../support/wording';
import { titleOf } from './card';
import { element } from './dom';
import { TONES, verdictLine, type JudgedPackage, type Tone } from './verdict';

export const anchorOf = (position: number): string => `package-${position + 1}`;

export function worstFirst(packages: readonly JudgedPackage[]): JudgedPackage[] {
  return TONES.flatMap((tone) => packages.filter(({ verdict }) => verdict.tone === tone));
}

function verdictOf(packages: readonly JudgedPackage[]): HTMLElement {
  const having = (tone: Tone): number => packages.filter(({ verdict }) => verdict.tone === tone).length;
  const [failing, warned, all] = [having('error'), having('warning'), count(packages.length, 'package')];
  const warnings = warned > 0 && ` ${count(warned, 'package passes', 'packages pass')} with warnings.`;
  if (failing === 0) return verdictLine(warnings ? 'warning' : 'good', `All ${all} pass`, warnings);
  return verdictLine('error', `${failing} of ${all} ${failing === 1 ? 'fails' : 'fail'}`, warnings);
}

function indexItem(reported: JudgedPackage, position: number): HTMLElement {
  const [tone, title] = [reported.verdict.tone, titleOf(reported)];
  const counts = SEVERITIES.flatMap((level) => {
    const found = reported.findings.filter(({ severity }) => severity === level);
    return found.length > 0 ? count(found.length, level) : [];
  });
  const link = element('a', '', title);
  link.href = `#${anchorOf(position)}`;
  return element(
    'li',
    tone,
    element('strong', '', tone === 'error' ? 'Fails' : 'Passes'),
    element('span', '', link, ' ', reported.path !== title && element('code', 'quiet', reported.path)),
    element('span', 'quiet', counts.join(', ') || (tone === 'good' ? 'no findings' : 'may be incomplete')),
  );
}

/** `packages` are in the order in which the page shows them. */
export function overview(packages: readonly JudgedPackage[]): HTMLElement {
  const index = element('nav', 'overview', verdictOf(packages), element('ol', '', ...packages.map(indexItem)));
  index.setAttribute('aria-label', 'Packages');
  return index;
}
