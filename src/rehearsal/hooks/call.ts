// Runs one hook, with the shell's trace sent apart from what the hook prints.
import { setTimeout as delay } from 'node:timers/promises';
import { HOOK_WORKING_DIR } from '../../adm/folders';
import { SHELLS, type Script } from '../../analysis/shell/script';
import type { Package } from '../../package/package';
import { usesDocker } from '../nas/commands';
import type { Nas } from '../nas/nas';
import type { Variables } from '../nas/variables';
import { KIT, NULL, pipePath } from '../sandbox/kit';
import { commandLine } from '../sandbox/shell';
import { TRACE_PROMPT } from './trace';

export interface Call {
  readonly script: Script;
  /** Where the script is on the NAS. */
  readonly path: string;
  readonly args: readonly string[];
  readonly variables: Variables;
}

export const PRELUDE = `${KIT}/hook`;

/** Far above the descriptors that scripts use for locks. */
const TRACE_DESCRIPTOR = 47;

/** Hooks wait for their containers, which do not run here. Four processes are the sandbox's three and the hook. */
const SHORT_SLEEP = `sleep() {
  case $1 in [1-9] | [1-5][0-9] | [1-9]s | [1-5][0-9]s) ;; *) command sleep "$@"; return ;; esac
  set -- "$1" /proc/[0-9]*
  if [ $# -le 5 ]; then command sleep 0.02; else command sleep "$1"; fi
}`;

export function preludeFor(pkg: Package): string {
  const trace = `exec ${TRACE_DESCRIPTOR}>${pipePath('trace')}; BASH_XTRACEFD=${TRACE_DESCRIPTOR} PS4='${TRACE_PROMPT}'`;
  return [usesDocker(pkg) ? SHORT_SLEEP : '', trace, 'set -x', '. "$0"', ''].join('\n');
}

/** Whether ADM obeys #! is not known. Its options are obeyed here, and so is a bash that is there. */
function commandOf(nas: Nas, { script: { shebang, source }, path, args }: Call): string[] {
  if (shebang && !SHELLS.has(shebang.name)) return [path, ...args];
  const shell =
    shebang?.name === 'bash' && shebang.path.endsWith('bash') && nas.files.has(shebang.path) ? shebang.path : '/bin/sh';
  const options = source.text.slice(0, shebang?.length ?? 0).match(/(?<=\s)-[eu]+\b/g) ?? [];
  return [shell, ...options, '-c', `. ${PRELUDE}`, path, ...args];
}

/** The hook's exit status; undefined where it is still running after `seconds`. */
export async function callHook(nas: Nas, call: Call, seconds: number): Promise<number | undefined> {
  const variables = Object.entries(call.variables).map(([name, value]) => `${name}=${value}`);
  const command = commandLine(['env', '-i', ...variables, ...commandOf(nas, call)]);
  const running = nas.sandbox.boot.main.run(
    `(umask 022; cd ${HOOK_WORKING_DIR}; exec ${command} <${NULL} >${pipePath('output')} 2>&1)`,
  );
  const timer = new AbortController();
  try {
    return (await Promise.race([running, delay(seconds * 1000, undefined, timer)]))?.status;
  } finally {
    timer.abort();
  }
}
