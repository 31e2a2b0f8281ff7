// action.yml, the workflows and the docs, held against GitHub's parser and against the code.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { parse } from 'yaml';
import { ACTION_PAGE, actionDocs } from '../../scripts/action-docs';
import { readInputs } from '../../src/action/inputs/inputs';
import { Log } from '../../src/action/log';
import { outputsOf } from '../../src/action/outputs';
import { PROJECT } from '../helpers/cli';
import { scratch } from '../helpers/disk';

const read = (path: string) => readFileSync(join(PROJECT, path), 'utf8');
const action = parse(read('action.yml'));
const WORKFLOWS = ['.github/workflows', 'examples/workflows'].flatMap((folder) =>
  readdirSync(join(PROJECT, folder)).map((name) => `${folder}/${name}`),
);

/** The parser's imports only resolve in a bundler. */
function loadParser() {
  const outfile = join(scratch(), 'parser.cjs');
  const contents = "export * from '@actions/workflow-parser'; export * from '@actions/workflow-parser/actions/index';";
  buildSync({ stdin: { contents, resolveDir: PROJECT }, outfile, bundle: true, platform: 'node', logLevel: 'error' });
  return createRequire(import.meta.url)(outfile);
}

it("action.yml and every workflow pass GitHub's parser", async () => {
  const parser = loadParser();
  const errorsIn = async (name: string, content = read(name)) => {
    const [parseFile, convert] =
      name === 'action.yml'
        ? [parser.parseAction, parser.convertActionTemplate]
        : [parser.parseWorkflow, parser.convertWorkflowTemplate];
    const { context, value } = parseFile({ name, content }, new parser.NoOperationTraceWriter());
    await convert(context, value);
    return context.errors.getErrors().map(({ message }) => message);
  };
  for (const name of ['action.yml', ...WORKFLOWS]) {
    expect(await errorsIn(name)).toEqual([]);
    expect(await errorsIn(name, read(name).replace(/\b(runs-on|using):/, 'misspelt:'))).not.toEqual([]);
  }
});

// Debian has no actionlint, so CI cannot demand it.
it('every workflow passes actionlint', ({ skip }) => {
  const { error, status, stdout } = spawnSync('actionlint', WORKFLOWS, { cwd: PROJECT, encoding: 'utf8' });
  skip(error !== undefined, 'actionlint is not on PATH');
  expect([stdout, status]).toEqual(['', 0]);
});

it.each(WORKFLOWS)('%s states its permissions, and uses only inputs and outputs that exist', (name) => {
  const { permissions, jobs } = parse(read(name));
  expect(permissions).toBeTypeOf('object');
  const steps = Object.keys(jobs).flatMap((id) => jobs[id].steps ?? []);
  const inputs = steps
    .filter(({ uses }) => ['./', 'OWNER/asustor-apk@v1'].includes(uses))
    .flatMap((step) => Object.keys(step.with ?? {}));
  expect(Object.keys(action.inputs)).toEqual(expect.arrayContaining(inputs));
  const outputs = [...read(name).matchAll(/steps\.apk\.outputs\.([\w-]+)/g)].map(([, output]) => output);
  expect(Object.keys(action.outputs)).toEqual(expect.arrayContaining(outputs));
});

describe('action.yml', () => {
  afterEach(() => vi.unstubAllEnvs());

  it("has the code's defaults", () => {
    const bare = readInputs(new Log());
    for (const name of Object.keys(action.inputs).filter((one) => one !== 'token')) {
      vi.stubEnv(`INPUT_${name.toUpperCase()}`, action.inputs[name].default ?? '');
    }
    expect(readInputs(new Log())).toEqual(bare);
  });

  it('declares the outputs that the code sets', () => {
    expect(Object.keys(outputsOf([], new Map()))).toEqual(Object.keys(action.outputs));
  });

  it(`is what the tables of ${ACTION_PAGE} show; if not, run "npm run docs"`, async () => {
    expect(read(ACTION_PAGE)).toBe(await actionDocs());
  });
});
