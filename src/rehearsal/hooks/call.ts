// Runs one hook under the shell's "set -x".
import { setTimeout as delay } from 'node:timers/promises';
import { HOOK_WORKING_DIR } from '../../adm/folders';
import { hasTrait } from '../../analysis/shell/commands/table';
import { shellOptionsOf, type Script } from '../../analysis/shell/script';
import type { Nas } from '../nas/nas';
import type { Variables } from '../nas/variables';
import { KIT, NULL, OUTPUT_PIPE } from '../sandbox/kit';
import { commandLine } from '../sandbox/shell';
import { tracePrompt } from './trace';

export interface Call {
  readonly script: Script;
  /** Where the script is on the NAS. */
  readonly path: string;
  readonly args: readonly string[];
  readonly variables: Variables;
  /** Whether ADM obeys #! is not known. Unless this is set, its options are obeyed, and so is a bash that is there. */
  readonly ignoresShebang?: boolean;
}

/** Far above the descriptors that scripts use for locks. */
const TRACE_DESCRIPTOR = 47;

/** Hooks wait for their containers, which do not run here. Four processes are the sandbox's three and the hook. */
const SHORT_SLEEP = `sleep() {
  { local -; set +x; } ${TRACE_DESCRIPTOR}>${NULL}
  case $1 in [1-9] | [1-5][0-9] | [1-9]s | [1-5][0-9]s) ;; *) command sleep "$@"; return ;; esac
  set -- "$1" /proc/[0-9]*
  if [ $# -le 5 ]; then command sleep 0.02; else command sleep "$1"; fi
}`;

const PRELUDE = `${KIT}/hook`;

/** Writes the script that turns the trace on and then reads the hook. Call it before a package can fill the disk. */
export function writePrelude(nas: Nas): void {
  const prompt = tracePrompt("'$call_id'");
  const trace = `exec ${TRACE_DESCRIPTOR}>${OUTPUT_PIPE}; BASH_XTRACEFD=${TRACE_DESCRIPTOR} PS4='${prompt}'; unset call_id`;
  nas.sandbox.writeToKit(PRELUDE, [nas.docker ? SHORT_SLEEP : '', trace, 'set -x', '. "$0"', ''].join('\n'));
}

function commandOf(nas: Nas, { script, path, args, ignoresShebang }: Call, id: number): string[] {
  const { shebang } = script;
  if (shebang && !hasTrait(shebang.name, 'shell')) return [path, ...args];
  const isBash = shebang?.name === 'bash' && shebang.path.endsWith('bash') && nas.files.has(shebang.path);
  const shell = ignoresShebang ? ['/bin/sh'] : [isBash ? shebang.path : '/bin/sh', ...shellOptionsOf(script)];
  return [...shell, '-c', `call_id=${id}; . ${PRELUDE}`, path, ...args];
}

/** The hook's exit status; undefined where it is still running after `seconds`. */
export async function callHook(nas: Nas, call: Call, id: number, seconds: number): Promise<number | undefined> {
  const variables = Object.entries(call.variables).map(([name, value]) => `${name}=${value}`);
  const command = commandLine(['env', '-i', ...variables, ...commandOf(nas, call, id)]);
  const running = nas.sandbox.boot.main.run(
    `(umask 022; cd ${HOOK_WORKING_DIR}; exec ${command} <${NULL} >${OUTPUT_PIPE} 2>&1)`,
  );
  const timer = new AbortController();
  try {
    return (await Promise.race([running, delay(seconds * 1000, undefined, timer)]))?.status;
  } finally {
    timer.abort();
  }
}
