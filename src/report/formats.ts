import type { PackageResult } from '../run/result';
import { jsonReport } from './json';
import { compactReport, errorsAlone, textReport, type TextOptions } from './text';

export const FORMATS = ['text', 'compact', 'json', 'sarif', 'markdown', 'github'] as const;
export type Format = (typeof FORMATS)[number];

/** The formats for GitHub load on demand, so that the usual ones do not pay for them at start-up. */
export async function render(format: Format, results: readonly PackageResult[], options: TextOptions): Promise<string> {
  const shown = options.quiet ? results.map(errorsAlone) : results;
  switch (format) {
    case 'text':
      return textReport(results, options);
    case 'compact':
      return compactReport(shown);
    case 'json':
      return jsonReport(shown);
    case 'sarif':
      return (await import('./sarif')).sarifReport(shown);
    case 'markdown':
      return (await import('./markdown')).markdownReport(shown);
    case 'github':
      return (await import('./github')).githubReport(shown);
  }
}
