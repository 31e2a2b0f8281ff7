// Runs the bundle as a runner would. Every server that it can reach is a stand-in on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Example } from '../../../src/lint/rule';
import { PROJECT } from '../../helpers/cli';
import { scratch, writePackage } from '../../helpers/disk';
import { commandsIn } from '../../helpers/workflow-commands';
import { ArtifactService, RUNTIME_TOKEN } from './artifact-service';
import { REPOSITORY } from './rest';
import { RestApi, TOKEN } from './rest-api';

export const APK = 'notes_1.2.0_any.apk';
export const SHA = 'a'.repeat(40);
export const HEAD_SHA = 'b'.repeat(40);
export const RUN_URL = `https://github.localhost/${REPOSITORY}/actions/runs/42`;

type Values = Record<string, string | undefined>;

interface Event {
  name?: string;
  ref?: string;
  payload?: object;
  env?: Values;
}

export const onPullRequest = (sha = HEAD_SHA, from = REPOSITORY): Event => ({
  name: 'pull_request',
  ref: 'refs/pull/7/merge',
  payload: { pull_request: { number: 7, head: { sha, repo: { full_name: from } } } },
});
export const ON_TAG: Event = { ref: 'refs/tags/v1.2.0' };

export const named = (name: string): Example => ({ config: { general: { package: name } } });
/** One error, on line 2. */
export const BROKEN: Example = { files: { 'CONTROL/config.json': '{\n  "general": ]\n}\n' } };

function outputsIn(file: string) {
  const entries = readFileSync(file, 'utf8').matchAll(/^(.+?)<<(.+?)\r?\n([^]*?)\r?\n\2\r?$/gm);
  return Object.fromEntries([...entries].map(([, name, , value]) => [name, value]));
}

/** A workspace that holds these packages, by folder. */
export async function job(packages: Record<string, Example> = { package: {} }) {
  const [workspace, temp] = [scratch(), scratch()];
  mkdirSync(join(workspace, '.git'));
  for (const [folder, example] of Object.entries(packages)) writePackage(join(workspace, folder), example);
  const [api, service] = await Promise.all([new RestApi().start(), new ArtifactService().start()]);
  await api.storage.start();

  async function run(inputs: Values = {}, { name = 'push', ref = 'refs/heads/main', payload = {}, env }: Event = {}) {
    const step = mkdtempSync(join(temp, 'step-'));
    const [output, summary, event] = ['output', 'summary', 'event'].map((name) => join(step, name));
    for (const file of [output, summary]) writeFileSync(file, '');
    writeFileSync(event, JSON.stringify(payload));
    const given = Object.entries({ token: TOKEN, ...inputs }).map(([name, value]) => [
      `INPUT_${name.toUpperCase()}`,
      value,
    ]);
    const preload = new URL('short-waits.js', import.meta.url).href;
    const child = spawn(process.execPath, ['--import', preload, join(PROJECT, 'dist/index.js')], {
      cwd: workspace,
      env: {
        ...Object.fromEntries(given),
        PATH: process.env.PATH,
        GITHUB_EVENT_NAME: name,
        GITHUB_WORKSPACE: workspace,
        GITHUB_OUTPUT: output,
        GITHUB_STEP_SUMMARY: summary,
        GITHUB_EVENT_PATH: event,
        GITHUB_REPOSITORY: REPOSITORY,
        GITHUB_REF: ref,
        GITHUB_SHA: SHA,
        GITHUB_RUN_ID: '42',
        GITHUB_RUN_ATTEMPT: '1',
        GITHUB_SERVER_URL: 'https://github.localhost',
        RUNNER_TEMP: step,
        ACTIONS_RUNTIME_TOKEN: RUNTIME_TOKEN,
        ...env,
        GITHUB_API_URL: api.url,
        GITHUB_GRAPHQL_URL: api.url,
        ACTIONS_RESULTS_URL: service.url,
      },
    });
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    const log = stdout + stderr;
    const commands = commandsIn(log);
    /** The step's own messages, which are on no file. */
    const own = (level: string) =>
      commands.filter(({ command, title }) => command === level && !title).map(({ message }) => message);
    return {
      status,
      log,
      commands,
      annotations: commands.filter(({ title }) => title),
      errors: own('error'),
      warnings: own('warning'),
      outputs: outputsIn(output),
      summary: readFileSync(summary, 'utf8'),
    };
  }

  return {
    workspace,
    api,
    service,
    run,
    read: (path: string) => readFileSync(join(workspace, path)),
    write: (path: string, content: string) => writeFileSync(join(workspace, path), content),
    apks: (folder = '.') =>
      readdirSync(join(workspace, folder))
        .filter((name) => name.includes('.apk'))
        .sort(),
  };
}
