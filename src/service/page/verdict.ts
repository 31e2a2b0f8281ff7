// How a package fared, in a word.
import type { ReportedPackage } from '../report';
import { element, type Child } from './dom';

/** The worst first. Each is also the class that gives its colour. */
export const TONES = ['error', 'warning', 'good'] as const;
export type Tone = (typeof TONES)[number];

export const VERDICTS: Readonly<Record<Tone, string>> = {
  error: 'Fails',
  warning: 'Passes, with warnings',
  good: 'Passes',
};

export function toneOf({ findings }: ReportedPackage): Tone {
  return TONES.find((tone) => findings.some(({ severity }) => severity === tone)) ?? 'good';
}

export function verdictLine(tone: Tone, verdict: string, ...meaning: readonly Child[]): HTMLElement {
  return element('p', `verdict ${tone}`, element('strong', '', `${verdict}.`), ...meaning);
}
