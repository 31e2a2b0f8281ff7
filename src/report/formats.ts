import type { PackageResult } from '../run/result';
import { jsonReport } from './json';
import { textReport } from './text';

export const FORMATS = ['text', 'json'] as const;
export type Format = (typeof FORMATS)[number];

export function render(format: Format, results: readonly PackageResult[], colour: boolean): string {
  switch (format) {
    case 'text':
      return textReport(results, { colour });
    case 'json':
      return jsonReport(results);
  }
}
