// The steps that follow a check, in every command that makes one.
import { fails } from '../lint/finding';
import { render } from '../report/formats';
import { unsettledText } from '../report/rehearsal';
import { mendLines, suppressedText } from '../report/text';
import type { PackageResult } from '../run/result';
import { packagesAt } from '../run/targets';
import type { CheckFlags } from './flags';
import { EXIT, say, wantsColour } from './output';

export type ResultFilter = (result: PackageResult) => PackageResult;

/** Reads the baseline at once, so that a bad one is refused before any work. */
export async function baselineFilter(
  { baseline: file, config }: CheckFlags,
  paths: readonly string[],
): Promise<ResultFilter> {
  if (file === undefined) return (result) => result;
  const { readBaseline, withBaseline } = await import('../run/baseline');
  const targets = await packagesAt(paths, { settingsFile: config, ignoreUnknown: true });
  const baseline = readBaseline(
    file,
    targets.map(({ path }) => path),
  );
  return (result) => withBaseline(result, baseline);
}

/** Writes the report, and sets the exit status. */
export async function report(results: readonly PackageResult[], { format, quiet, failOn }: CheckFlags): Promise<void> {
  // The other formats have no place for the changes.
  if (format !== 'text' && format !== 'json') results.flatMap(mendLines).forEach(say);
  // Programs read each line of these two as a finding.
  if (format === 'compact' || format === 'github') [...unsettledText(results), ...suppressedText(results)].forEach(say);
  process.stdout.write(await render(format, results, { colour: wantsColour(), quiet }));
  process.exitCode = results.some(({ findings }) => fails(findings, failOn)) ? EXIT.findings : EXIT.passed;
}
