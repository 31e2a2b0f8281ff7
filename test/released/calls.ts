// Calls that a program written for a release makes. Each runs in a folder with that release's .apk, settings and source.
import { cpSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const APK = 'notes_1.2.0_any.apk';

export const DRY_RUN = 'pack source --config settings.json --fail-on never --dry-run --architecture arm64,x86-64';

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
  // These came with 1.1.0.
  `${DRY_RUN} --format json`,
  'lint source --baseline report.json --format json',
  'lint source --format compact --quiet',
  'lint source/bin/notesd build/about.txt --ignore-unknown --format json',
  'rehearse quiet --timeout 30 --format json',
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
  cpSync(join(release, 'source'), join(folder, 'quiet'), { recursive: true });
  writeFileSync(join(folder, 'quiet/CONTROL/post-install.sh'), '#!/bin/sh\necho Installed\n');
  return folder;
}

export function jsonIn(text: string) {
  return text.startsWith('{') ? JSON.parse(text) : {};
}
