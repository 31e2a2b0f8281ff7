// Makes the runner fit for the sandbox.
import { execFile } from 'node:child_process';
import { missingPackages } from '../../rehearsal/sandbox/host';
import { BWRAP_PROFILE, inOneLine, NoSandbox, USERNS_RESTRICTION } from '../../rehearsal/sandbox/refusal';
import { codeOf, UserError } from '../../support/errors';
import { list } from '../../support/wording';
import type { Log } from '../log';

interface Ended {
  readonly output: string;
  /** Absent where it succeeded. */
  readonly fault?: string;
}

const MOST_MINUTES = 10;

/** Whether GitHub discards this machine after the job. Under act it is the user's own. */
const isDisposable = (): boolean => process.env.RUNNER_ENVIRONMENT === 'github-hosted' && !process.env.ACT;

/** dpkg writes for a terminal: it ends lines with CRLF, and writes over its counts of progress. */
const asShown = (text: string): string =>
  text
    .split('\n')
    .map((line) => line.trimEnd().split('\r').at(-1))
    .join('\n')
    .trim();

function run([program = '', ...args]: readonly string[]): Promise<Ended> {
  return new Promise((resolve) => {
    execFile(program, args, { timeout: MOST_MINUTES * 60_000, maxBuffer: 2 ** 24 }, (error, stdout, stderr) => {
      const output = asShown(stdout + stderr);
      const said = inOneLine(asShown(stderr) || output);
      const fault = codeOf(error) === 'ENOENT' ? `it has no ${program}` : said || `${program} failed`;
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

/** Returns the fault, if there is one. */
async function install(packages: readonly string[], log: Log): Promise<string | undefined> {
  if (packages.length === 0) return undefined;
  const aptGet = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-o', 'DPkg::Lock::Timeout=120'];
  const installing = [...aptGet, 'install', '--yes', '--no-install-recommends', '--no-remove', ...packages];
  return log.folded(`Install ${list(packages, 'and')}`, async () => {
    if ((await asRoot(installing, log)) === undefined) return undefined;
    // The runner's lists may be stale. An update that fails for one source can still have mended that.
    await asRoot([...aptGet, 'update'], log);
    return asRoot(installing, log);
  });
}

/** The sandbox's own tools must be there. Without the rest, which hooks borrow, some steps are only inconclusive. */
export async function installTools(missing: readonly string[], log: Log): Promise<void> {
  const needed = missingPackages();
  const fault = await install(needed, log);
  if (fault !== undefined) {
    throw new UserError(
      `A rehearsal needs ${list(needed, 'and')}, which this runner could not install (${fault}). Use "runs-on: ubuntu-latest", or prepare the runner: on Debian or Ubuntu, with "sudo apt-get install ${needed.join(' ')}".`,
    );
  }
  // Some of these start a server, and the package under check chooses them, so a user's own machine gets none.
  const borrowed = isDisposable() ? missing.filter((name) => !needed.includes(name)) : [];
  const lesser = await install(borrowed, log);
  if (lesser) log.warn(`Cannot install ${list(borrowed, 'and')} (${lesser}), so some steps may be inconclusive.`);
}

async function withUserNamespaces<T>(work: () => Promise<T>, log: Log): Promise<T> {
  if ((await run(['sysctl', '-n', USERNS_RESTRICTION])).output !== '1') return work();
  const restrict = (value: number): Promise<unknown> => asRoot(['sysctl', '-w', `${USERNS_RESTRICTION}=${value}`], log);
  await restrict(0);
  try {
    return await work();
  } finally {
    await restrict(1);
  }
}

/** Only the sandbox's own trial tells whether the profile is in the way, and no hook has run by then. */
async function withCapabilities<T>(work: () => Promise<T>, log: Log): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof NoSandbox)) throw error;
    if ((await asRoot(['apparmor_parser', '--remove', BWRAP_PROFILE], log)) !== undefined) throw error;
  }
  try {
    return await work();
  } finally {
    await asRoot(['apparmor_parser', '--replace', BWRAP_PROFILE], log);
  }
}

/** Lifts Ubuntu's two restrictions while `work` runs. A user's own machine is left alone: the refusal names the cure. */
export function withoutRestrictions<T>(work: () => Promise<T>, log: Log): Promise<T> {
  return isDisposable() ? withUserNamespaces(() => withCapabilities(work, log), log) : work();
}
