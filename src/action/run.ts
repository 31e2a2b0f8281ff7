// The step from start to end. What is on disk is reported first, so that no fault of a server can lose it.
import { appendFileSync, lstatSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setOutput } from '@actions/core';
import { fails, type FailLevel } from '../lint/finding';
import { locate } from '../report/location';
import { markdownReport, type MarkdownOptions } from '../report/markdown';
import { sarifReport } from '../report/sarif';
import { countsText, textReport } from '../report/text';
import type { PackageResult } from '../run/result';
import { attempt } from '../support/errors';
import { annotate } from './annotations';
import { uploadArtifacts, type Uploaded } from './artifacts';
import { filesOf, lintAll, packAll } from './build';
import { ruleUrl, sourceUrl } from './context';
import { readInputs, type Inputs } from './inputs';
import { Log } from './log';
import { outputsOf } from './outputs';
import { checkRun, comment } from './pull-request';
import { release } from './release';

function enterWorkspace(): void {
  const workspace = process.env.GITHUB_WORKSPACE;
  if (workspace) attempt(`enter the workspace ${workspace}`, () => process.chdir(workspace));
}

/** An earlier step's report may lie inside a package, where it would be packed while it is written anew. */
function removeOldSarif(path: string): void {
  attempt(`write the SARIF file ${path}`, () => {
    if (lstatSync(path, { throwIfNoEntry: false })?.isFile()) rmSync(path);
  });
}

function writeSarif(path: string, sarif: string): void {
  attempt(`write the SARIF file ${path}`, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, sarif);
  });
}

function writeSummary(markdown: string): void {
  const path = process.env.GITHUB_STEP_SUMMARY;
  if (path) attempt('write the job summary', () => appendFileSync(path, markdown));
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

async function runWith(inputs: Inputs, log: Log): Promise<boolean> {
  const { sarifFile, artifact } = inputs;
  if (sarifFile) await log.survive(() => removeOldSarif(sarifFile));
  const linted = await lintAll(inputs, log);
  if (sarifFile) await log.survive(() => writeSarif(sarifFile, sarifReport(linted, log.failures)));
  const results = inputs.pack ? await packAll(linted, inputs, log) : linted;
  if (results.length > 0) log.info(textReport(results));

  const uploaded = artifact && (await log.survive(() => uploadArtifacts(results.flatMap(filesOf), artifact, log)));
  const uploads = uploaded ?? new Map<string, Uploaded>();
  await log.survive(() => setOutputs(outputsOf(results, uploads)));
  const released = inputs.release ? await log.survive(() => release(results, inputs, log)) : undefined;

  const verdict = verdictOn(results, inputs.failOn);
  const downloadUrl: MarkdownOptions['downloadUrl'] = ({ path }) => uploads.get(path)?.url;
  const markdown = { failures: log.failures, release: released, downloadUrl, sourceUrl, ruleUrl };
  await log.survive(() => writeSummary(markdownReport(results, markdown)));
  const outcome = { results, markdown, passed: verdict === undefined && log.failures.length === 0 };
  if (inputs.checkRun) await checkRun(outcome, inputs, log);
  if (inputs.comment) await comment(outcome, inputs, log);
  await annotate(locate(results), verdict, inputs.token, log);
  return outcome.passed;
}

/** Returns whether the step passed. */
export async function runAction(): Promise<boolean> {
  const log = new Log();
  const passed = await log.survive(() => {
    enterWorkspace();
    return runWith(readInputs(), log);
  });
  return passed === true;
}
