import type { PackageResult } from '../run/result';
import { jsonReport } from './json';
import { textReport } from './text';

export const FORMATS = ['text', 'json', 'sarif', 'markdown', 'github'] as const;
export type Format = (typeof FORMATS)[number];

/** The formats for GitHub load on demand, so that the usual ones do not pay for them at start-up. */
export async function render(format: Format, results: readonly PackageResult[], colour: boolean): Promise<string> {
  switch (format) {
    case 'text':
      return textReport(results, { colour });
    case 'json':
      return jsonReport(results);
    case 'sarif':
      return (await import('./sarif')).sarifReport(results);
    case 'markdown':
      return (await import('./markdown')).markdownReport(results);
    case 'github':
      return (await import('./github')).githubReport(results);
  }
}
