// Makes the runner fit for the sandbox.
import { execFile } from 'node:child_process';
import { codeOf, UserError } from '../../support/errors';
import { clip, list } from '../../support/wording';
import type { Log } from '../log';

interface Ended {
  readonly output: string;
  /** Absent where it succeeded. */
  readonly fault?: string;
}

const MOST_MINUTES = 10;
/** Ubuntu 24.04 sets this, and an ordinary user can then do nothing in a user namespace. */
const RESTRICTION = 'kernel.apparmor_restrict_unprivileged_userns';

function run([program = '', ...args]: readonly string[]): Promise<Ended> {
  return new Promise((resolve) => {
    execFile(program, args, { timeout: MOST_MINUTES * 60_000, maxBuffer: 2 ** 24 }, (error, stdout, stderr) => {
      const output = (stdout + stderr).trim();
      const lastLine = clip(output.split('\n').at(-1) ?? '', 200).replace(/\.$/, '');
      const fault = codeOf(error) === 'ENOENT' ? `it has no ${program}` : lastLine || `${program} failed`;
      resolve({ output, fault: error ? fault : undefined });
    });
  });
}

/** Returns the fault, if there is one. Nobody is there to type a password, so sudo must not ask. */
async function asRoot(command: readonly string[], log: Log): Promise<string | undefined> {
  const whole = process.geteuid?.() === 0 ? command : ['sudo', '--non-interactive', ...command];
  log.info(`$ ${whole.join(' ')}`);
  const { output, fault } = await run(whole);
  if (output) log.info(output);
  return fault;
}

export function refuseOtherSystems(): void {
  if (process.platform === 'linux') return;
  throw new UserError(
    `A rehearsal needs a Linux runner. Use "runs-on: ubuntu-latest", or in a matrix write "rehearse: \${{ runner.os == 'Linux' }}".`,
  );
}

export async function install(packages: readonly string[], log: Log): Promise<void> {
  if (packages.length === 0) return;
  const aptGet = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-o', 'DPkg::Lock::Timeout=120'];
  const installing = [...aptGet, 'install', '--yes', '--no-install-recommends', '--no-remove', ...packages];
  const fault = await log.folded(`Install ${list(packages, 'and')}`, async () => {
    if ((await asRoot(installing, log)) === undefined) return undefined;
    // The runner's lists may be stale. An update that fails for one source can still have mended that.
    await asRoot([...aptGet, 'update'], log);
    return asRoot(installing, log);
  });
  if (fault === undefined) return;
  throw new UserError(
    `A rehearsal needs ${list(packages, 'and')}, which this runner could not install (${fault}). Use "runs-on: ubuntu-latest", or prepare the runner: on Debian or Ubuntu, with "sudo apt-get install ${packages.join(' ')}".`,
  );
}

/** Only a machine that GitHub discards after the job is changed. On any other, the sandbox's own refusal names the setting. */
export async function withUserNamespaces<T>(work: () => Promise<T>, log: Log): Promise<T> {
  const isDisposable = process.env.RUNNER_ENVIRONMENT === 'github-hosted' && !process.env.ACT;
  if (!isDisposable || (await run(['sysctl', '-n', RESTRICTION])).output !== '1') return work();
  const restrict = (value: number): Promise<unknown> => asRoot(['sysctl', '-w', `${RESTRICTION}=${value}`], log);
  await restrict(0);
  try {
    return await work();
  } finally {
    await restrict(1);
  }
}
