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
import { appNamed } from '../../src/scaffold/app';
import { newFiles, WORKFLOW_PATH } from '../../src/scaffold/files';
import { PROJECT } from '../helpers/cli';
import { scratch } from '../helpers/disk';
import { lacks } from '../helpers/tools';

const read = (path: string) => readFileSync(join(PROJECT, path), 'utf8');
const action = parse(read('action.yml'));
const inFolder = (folder: string) => readdirSync(join(PROJECT, folder)).map((name) => `${folder}/${name}`);
const completeIn = (page: string) =>
  [...read(page).matchAll(/```yaml\n([^]*?)```/g)].map(([, block]) => block).filter((block) => /^jobs:/m.test(block));
const fromInit = newFiles(appNamed('notes'), 'custom').find(({ path }) => path === WORKFLOW_PATH)!;

/** The files, those that the pages show whole, and the one that init writes. */
const WORKFLOWS = [
  ...['.github/workflows', 'examples/workflows'].flatMap(inFolder).map((name) => [name, read(name)]),
  ...['README.md', ...inFolder('docs').filter((name) => name.endsWith('.md'))].flatMap((page) =>
    completeIn(page).map((block) => [page, block]),
  ),
  ['init', fromInit.content.toString()],
];

/** The parser's imports only resolve in a bundler. */
function loadParser() {
  const outfile = join(scratch(), 'parser.cjs');
  const contents = "export * from '@actions/workflow-parser'; export * from '@actions/workflow-parser/actions/index';";
  buildSync({ stdin: { contents, resolveDir: PROJECT }, outfile, bundle: true, platform: 'node', logLevel: 'error' });
  return createRequire(import.meta.url)(outfile);
}

it("action.yml and every workflow pass GitHub's parser", async () => {
  const parser = loadParser();
  const errorsIn = async (name: string, content: string) => {
    const [parseFile, convert] =
      name === 'action.yml'
        ? [parser.parseAction, parser.convertActionTemplate]
        : [parser.parseWorkflow, parser.convertWorkflowTemplate];
    const { context, value } = parseFile({ name, content }, new parser.NoOperationTraceWriter());
    await convert(context, value);
    return context.errors.getErrors().map(({ message }) => message);
  };
  for (const [name, content] of [['action.yml', read('action.yml')], ...WORKFLOWS]) {
    expect(await errorsIn(name, content)).toEqual([]);
    expect(await errorsIn(name, content.replace(/\b(runs-on|using):/, 'misspelt:'))).not.toEqual([]);
  }
});

it.skipIf(lacks('actionlint')).for(WORKFLOWS)('%s passes actionlint', ([, input]) => {
  const { status, stdout } = spawnSync('actionlint', ['-config-file', '.github/actionlint.yaml', '-'], {
    cwd: PROJECT,
    input,
    encoding: 'utf8',
  });
  expect([stdout, status]).toEqual(['', 0]);
});

it.each(WORKFLOWS)('%s states its permissions, and uses only inputs and outputs that exist', (_, content) => {
  const { permissions, jobs } = parse(content);
  expect(permissions).toBeTypeOf('object');
  const steps = Object.keys(jobs).flatMap((id) => jobs[id].steps ?? []);
  const inputs = steps
    .filter(({ uses }) => ['./', 'OWNER/asustor-apk@v1'].includes(uses))
    .flatMap((step) => Object.keys(step.with ?? {}));
  expect(Object.keys(action.inputs)).toEqual(expect.arrayContaining(inputs));
  const outputs = [...content.matchAll(/steps\.apk\.outputs\.([\w-]+)/g)].map(([, output]) => output);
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
