// The step from start to end. What is on disk is reported first, so that no fault of a server can lose it.
import { setOutput } from '@actions/core';
import { footprintOf } from '../analysis/footprint';
import { fails, type FailLevel } from '../lint/finding';
import { markdownReport, SUMMARY_BYTES, type MarkdownOptions } from '../report/markdown';
import { countsText, textReport } from '../report/text';
import type { PackageResult } from '../run/result';
import { attempt } from '../support/errors';
import { uploadArtifacts, type Uploaded } from './artifacts/upload';
import { build, filesOf } from './build';
import { checkoutOf, type Checkout } from './checkout';
import { readInputs, type Inputs } from './inputs/inputs';
import { placeUrl, ruleUrl, sourceUrl } from './links';
import { Log } from './log';
import { outputsOf } from './outputs';
import { releasable } from './release/files';
import { release, tagToRelease, type Released } from './release/release';
import { changesMarkdown } from './reports/changes';
import { writeSummary } from './reports/files';
import { reportOnCommit } from './reports/on-commit';

function enterWorkspace(): void {
  const workspace = process.env.GITHUB_WORKSPACE;
  if (workspace) attempt(`enter the workspace ${workspace}`, () => process.chdir(workspace));
}

function setOutputs(outputs: Readonly<Record<string, string | number>>): void {
  for (const [name, value] of Object.entries(outputs)) attempt('set the outputs', () => setOutput(name, value));
}

/** Why the findings fail the step, if they do. */
function verdictOn(results: readonly PackageResult[], failOn: FailLevel): string | undefined {
  const findings = results.flatMap((result) => result.findings);
  if (!fails(findings, failOn)) return undefined;
  return `asustor-apk found ${countsText(findings)}${failOn === 'error' ? '' : `, and "fail-on" is ${failOn}`}.`;
}

async function releaseIfAsked(
  results: readonly PackageResult[],
  inputs: Inputs,
  checkout: Checkout,
  log: Log,
): Promise<Released | undefined> {
  if (!inputs.release) return undefined;
  const options = { ...inputs.release, tag: tagToRelease(inputs.release), token: inputs.token, checkout };
  const files = await releasable(results, inputs.failOn, log);
  return files.length > 0 ? release(files, options, log) : undefined;
}

/** A rehearsal has given it one already. What is no package, or cannot be read, has none. */
async function withFootprint(result: PackageResult): Promise<PackageResult> {
  const [build] = result.builds;
  if (result.footprint || !build || build.tree.entries.length === 0) return result;
  return { ...result, footprint: await footprintOf(build) };
}

async function runWith(inputs: Inputs, log: Log): Promise<boolean> {
  const { artifact } = inputs;
  const { results, mayShip, comparisons } = await build(inputs, log);
  const shown = (await log.survive(() => Promise.all(results.map(withFootprint)))) ?? results;
  if (results.length > 0) log.info(textReport(shown));
  if (inputs.dryRun) log.info('This is a dry run: nothing was packed, uploaded or released.');

  const checkout = checkoutOf(results.map(({ path }) => path));
  const uploaded = artifact && (await log.survive(() => uploadArtifacts(results.flatMap(filesOf), artifact, log)));
  const uploads = uploaded ?? new Map<string, Uploaded>();
  const released = mayShip ? await log.survive(() => releaseIfAsked(results, inputs, checkout, log)) : undefined;
  await log.survive(() => setOutputs(outputsOf(results, uploads, released)));

  const markdown: MarkdownOptions = {
    failures: log.failures,
    release: released,
    downloadUrl: ({ path }) => uploads.get(path)?.url,
    sourceUrl: (located) => sourceUrl(located, checkout),
    itemUrl: (result, item) => placeUrl(result, item, checkout),
    ruleUrl,
  };
  await log.survive(() => {
    const changes = changesMarkdown(comparisons, checkout, SUMMARY_BYTES / 4);
    const mostBytes = SUMMARY_BYTES - Buffer.byteLength(changes);
    writeSummary(markdownReport(shown, { ...markdown, mostBytes }) + changes);
  });
  const verdict = verdictOn(results, inputs.failOn);
  const passed = verdict === undefined && log.failures.length === 0;
  await reportOnCommit({ results, comparisons, checkout, markdown, verdict, passed }, inputs, log);
  return passed;
}

/** Returns whether the step passed. */
export async function runAction(): Promise<boolean> {
  const log = new Log();
  const passed = await log.survive(() => {
    enterWorkspace();
    return runWith(readInputs(log), log);
  });
  return passed === true;
}
