import { examplePackage } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { Nas } from '../../src/rehearsal/nas/nas';
import { BOOT_VARIABLES } from '../../src/rehearsal/nas/variables';
import { SANDBOX_LIMITS } from '../../src/rehearsal/sandbox/limits';
import { Sandbox } from '../../src/rehearsal/sandbox/sandbox';
import { commandLine } from '../../src/rehearsal/sandbox/shell';

export interface NasShell {
  sandbox: Sandbox;
  /** Runs a script as a hook is run. `text` has its errors too, and `notes` what the stand-ins noted. */
  run(script: string): Promise<{ status: number; text: string; notes: string }>;
}

/** A NAS on which nothing is installed, with the commands that it would have for this package. */
export function onNas<T>(work: (shell: NasShell) => Promise<T>, example: Example = {}, limits = SANDBOX_LIMITS) {
  const variables = Object.entries(BOOT_VARIABLES).map((pair) => pair.join('='));
  return Sandbox.with(limits, undefined, (sandbox) =>
    Nas.with(sandbox, [examplePackage(example)], () =>
      work({
        sandbox,
        async run(script) {
          const command = commandLine(['env', '-i', ...variables, '/bin/sh', '-c', script]);
          const reply = await sandbox.boot.main.run(`(umask 022; cd /tmp; ${command} 2>&1)`);
          return { ...reply, notes: sandbox.takeOutput() };
        },
      }),
    ),
  );
}

export const runOnNas = (script: string, example?: Example) => onNas(({ run }) => run(script), example);
