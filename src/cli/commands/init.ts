import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { appNamed } from '../../scaffold/app';
import type { AppType } from '../../scaffold/app-types';
import { newFiles, WORKFLOW_PATH } from '../../scaffold/files';
import { writeNewFiles } from '../../scaffold/write';
import { UserError } from '../../support/errors';
import { printable } from '../../support/wording';

export interface InitFlags {
  readonly type: AppType;
}

function repositoryRoot(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryRoot(dirname(folder));
}

/** GitHub reads workflows at a repository's root only, and init writes nothing outside its folder. */
function workflowAdvice(folder: string): string[] {
  const root = repositoryRoot(resolve(folder));
  if (root === resolve(folder)) return [];
  const workflow = join(folder, WORKFLOW_PATH);
  return root === undefined
    ? [
        `Make ${resolve(folder) === resolve('.') ? 'this folder' : folder} the root of a repository, or move its .github folder to the root of yours.`,
      ]
    : [`Move ${workflow} to ${relative('.', join(root, WORKFLOW_PATH))}, where GitHub looks for it.`];
}

export function init(folder: string, { type }: InitFlags): void {
  if (folder === '') throw new UserError('Name a folder for the new package, such as "notes".');
  const app = appNamed(basename(resolve(folder)));
  const files = newFiles(app, type);
  writeNewFiles(folder, files);
  const argument = /^[\w./-]+$/.test(folder) ? folder : `'${folder.replaceAll("'", `'\\''`)}'`;
  const steps = [
    `Put your name, e-mail address and website in ${join(folder, 'CONTROL/config.json')}.`,
    'In the workflow, replace OWNER with the account that hosts asustor-apk.',
    ...workflowAdvice(folder),
    `Try its hooks in a sandbox (Linux only): asustor-apk rehearse ${argument}`,
    `Check and pack it: asustor-apk pack ${argument}`,
  ];
  const lines = [
    `Created the ${type} package "${app.id}":`,
    ...files.map(({ path }) => `  ${join(folder, path)}`),
    '',
    'Next:',
    ...steps.map((step) => `  - ${step}`),
  ];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}
