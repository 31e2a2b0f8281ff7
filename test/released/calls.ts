// Calls that a program written for a release makes. Each runs in a folder with that release's .apk, settings and source.
import { cpSync, renameSync } from 'node:fs';
import { join } from 'node:path';

export const APK = 'notes_1.2.0_any.apk';

export const COMMANDS = [
  `lint ${APK} --format json`,
  'lint source --format json',
  'lint source --format json --fail-on warning',
  'lint source --format json --fail-on never --config settings.json',
  'lint source --format sarif',
  'lint misspelt --fix --format json',
  'lint nowhere',
  'pack source --format json --config settings.json --fail-on never --out-dir out --app-version 2.0 --architecture arm64,x86-64',
  'create source made --format json',
  'create source --destination made --format json',
  `extract ${APK} --destination out`,
  `inspect ${APK} --format json`,
  'init fresh --type docker',
  'rules ports/reserved --format json',
];

export const REQUESTS = [
  'GET /',
  'GET /healthz',
  'GET /v1/rules',
  'POST /v1/lint',
  'POST /v1/lint?details=true',
  'POST /v1/pack',
];

export function layOut(release: string, folder: string) {
  cpSync(release, folder, { recursive: true });
  cpSync(join(release, 'source'), join(folder, 'misspelt'), { recursive: true });
  renameSync(join(folder, 'misspelt/CONTROL/post-install.sh'), join(folder, 'misspelt/CONTROL/Post-Install.sh'));
  return folder;
}

export function jsonIn(text: string) {
  return text.startsWith('{') ? JSON.parse(text) : {};
}
