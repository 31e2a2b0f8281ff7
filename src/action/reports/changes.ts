// What changed since the previous version, for the summary and the comment.
import { generalText } from '../../analysis/config/document';
import type { Package } from '../../package/package';
import { diffMarkdown } from '../../report/diff/markdown';
import { code, prose } from '../../report/markdown-text';
import type { PackageDiff } from '../../run/diff/package-diff';
import type { PackageResult } from '../../run/result';
import { clip, count } from '../../support/wording';
import type { Checkout } from '../checkout';
import { placeUrl } from '../links';

export type Comparison = { readonly result: PackageResult; readonly build: Package } & (
  { readonly diff: PackageDiff; readonly label: string } | { readonly whyNot: string }
);

/** With less, a package's block would hold little but its title. */
const LEAST_BYTES = 2000;
const RESERVED_BYTES = 100;

function block(comparison: Comparison, checkout: Checkout, mostBytes: number): string {
  if ('whyNot' in comparison) return `Not compared with a previous version. ${prose(clip(comparison.whyNot, 1000))}\n`;
  const { result, build, diff, label } = comparison;
  const processor = result.builds.length > 1 ? ` for ${code(generalText(build, 'architecture') ?? '')}` : '';
  const origin = `\nThat compares ${code(clip(result.path))}${processor} with ${code(clip(label, 300))}.\n`;
  const changes = diffMarkdown(diff, {
    mostBytes: mostBytes - Buffer.byteLength(origin),
    sourceUrl: (item) => placeUrl(result, item, checkout),
  });
  return changes + origin;
}

/** Empty where nothing was to be compared. Past the limit, the builds that newly do something to a NAS are kept. */
export function changesMarkdown(comparisons: readonly Comparison[], checkout: Checkout, mostBytes: number): string {
  const doesMore = (one: Comparison): number => Number('diff' in one && one.diff.footprint.added.length > 0);
  const ranked = comparisons.toSorted((a, b) => doesMore(b) - doesMore(a));
  let left = mostBytes - RESERVED_BYTES;
  const share = Math.max(LEAST_BYTES, left / ranked.length);
  const blocks = [...new Set(ranked.map((one) => `\n${block(one, checkout, share)}`))];
  const kept = blocks.filter((text) => (left -= Buffer.byteLength(text)) >= 0);
  const rest = blocks.length - kept.length;
  return kept.join('') + (rest > 0 ? `\nThe log has ${count(rest, 'more comparison')}.\n` : '');
}
