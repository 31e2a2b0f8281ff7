// How a package fared, in a word.
import { CONTROL } from '../../adm/layout';
import type { JsonFinding } from '../../report/json';
import type { Severity } from '../../support/severity';
import { list } from '../../support/wording';
import type { ReportedPackage } from '../report';
import { element, type Child } from './dom';
import type { Source } from './sources';

/** The worst first. Each is also the class that gives its colour. */
export const TONES = ['error', 'warning', 'good'] as const;
export type Tone = (typeof TONES)[number];

export interface Verdict {
  readonly tone: Tone;
  readonly words: string;
  readonly meaning: string;
  readonly isAgainstDownload?: boolean;
}

export interface ShownFinding extends JsonFinding {
  readonly isSilenced?: boolean;
}

export interface JudgedPackage extends ReportedPackage {
  readonly findings: readonly ShownFinding[];
  readonly verdict: Verdict;
}

/** Why the .apk that the page would give may be broken, though the findings do not show it. */
function damageTo({ details }: ReportedPackage, { folder, label }: Source): string | undefined {
  if (!folder || !details?.lost) return undefined;
  if (label.toUpperCase() === CONTROL) {
    return `Only ${label} was sent, so the .apk would have none of the app's files. Drop the folder that holds it.`;
  }
  const { runBits, links } = details.lost;
  const lost = [runBits.length > 0 && 'run bits', links.length > 0 && 'soft links'].filter((one) => one !== false);
  return lost.length > 0 ? `The browser did not send its ${list(lost, 'and')}. Drop a .tar.gz instead.` : undefined;
}

function verdictOf(reported: ReportedPackage, source: Source): Verdict {
  const has = (level: Severity): boolean => reported.findings.some(({ severity }) => severity === level);
  if (has('error')) {
    return {
      tone: 'error',
      words: 'Fails',
      meaning: 'Each error stops it from installing, running or passing review.',
    };
  }
  const damage = damageTo(reported, source);
  if (damage) return { tone: 'warning', words: 'The download may not work', meaning: damage, isAgainstDownload: true };
  if (has('warning')) {
    const meaning = 'Each breaks a review guideline or is likely a bug.';
    return { tone: 'warning', words: 'Passes, with warnings', meaning };
  }
  const meaning = has('notice') ? 'The notices are only advice.' : 'No findings.';
  return source.folder === 'chosen' && reported.details?.lost
    ? { tone: 'warning', words: 'Passes', meaning: `${meaning} But the browser may have left files out.` }
    : { tone: 'good', words: 'Passes', meaning };
}

/** Whoever downloads an .apk did not agree to what it silences, so those findings count like the others. */
export function judged(reported: ReportedPackage, source: Source): JudgedPackage {
  const silenced = reported.details?.silenced?.map((finding) => ({ ...finding, isSilenced: true })) ?? [];
  const findings = [...reported.findings, ...silenced].sort(
    (a, b) => Number(a.file > b.file) - Number(a.file < b.file) || (a.line ?? 0) - (b.line ?? 0),
  );
  return { ...reported, findings, verdict: verdictOf({ ...reported, findings }, source) };
}

export function verdictLine(tone: Tone, verdict: string, ...meaning: readonly Child[]): HTMLElement {
  return element('p', `verdict ${tone}`, element('strong', '', `${verdict}.`), ...meaning);
}
