// Stands for ADM's web server, which serves the folder www of a "webserver" app. For PHP it is this machine's PHP.
import { execFile } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { PATH_FOLDERS } from '../../adm/commands';
import { WEB_DIR } from '../../adm/folders';
import { usesPhp } from '../../analysis/config/icon';
import type { Package } from '../../package/package';
import { isRealFolder, systemProgram } from '../sandbox/host';
import { APPLETS, HOST, KIT } from '../sandbox/kit';
import type { Fixtures, Sandbox } from '../sandbox/sandbox';
import { commandLine } from '../sandbox/shell';

export const PHP_PACKAGE = 'php-cli';

const PORT = 80;
const LOG = '/tmp/.web-server.log';
const LOG_BYTES = 2 ** 14;
const ZONES = '/usr/share/zoneinfo';
const [POLL_MILLISECONDS, MOST_POLLS] = [25, 400];

export const lacksPhp = (pkg: Package): boolean => usesPhp(pkg) && !systemProgram('php');

/** Debian's PHP crashes at the first date where the system has no time zones. */
export function phpFiles(sandbox: Sandbox, pkg: Package): Fixtures {
  if (!usesPhp(pkg) || !isRealFolder(ZONES)) return new Map();
  cpSync(ZONES, sandbox.kitPath(`${KIT}/zoneinfo`), { recursive: true, verbatimSymlinks: true });
  return new Map([[ZONES, { link: `${KIT}/zoneinfo` }]]);
}

/** The sandbox does not see PHP's settings, so it is given the extensions that this machine loads, in their order. */
async function extensionsOf(php: string): Promise<string[]> {
  const code = 'echo ini_get("extension_dir"), "\\n", implode("\\n", get_loaded_extensions());';
  const asking = promisify(execFile)(php, ['-d', 'display_errors=0', '-r', code], { env: {}, cwd: '/' });
  const [folder = '', ...names] = (await asking.catch(() => ({ stdout: '' }))).stdout.split('\n');
  const files = names.map((name) => `${folder}/${name.toLowerCase()}.so`).filter((file) => existsSync(file));
  return files.map((file) => `extension=${HOST}${file}`);
}

async function serverCommand(sandbox: Sandbox, pkg: Package): Promise<string[]> {
  const php = usesPhp(pkg) ? systemProgram('php') : undefined;
  if (!php) return [`${APPLETS}/httpd`, '-f', '-p', String(PORT), '-h', WEB_DIR];
  const settings = ['display_errors=0', 'log_errors=1', ...(await extensionsOf(php))].flatMap((one) => ['-d', one]);
  return [sandbox.lend(php), '-n', ...settings, '-S', `0.0.0.0:${PORT}`, '-t', WEB_DIR];
}

/**
 * It runs only while `work` does, so that it is never taken for a process of the app.
 * `work` is given a function that reads the end of the server's log.
 */
export async function withWebServer<T>(
  sandbox: Sandbox,
  pkg: Package,
  work: (readLog: () => Promise<string>) => Promise<T>,
): Promise<T> {
  const { boot } = sandbox;
  const command = commandLine(['env', '-i', `PATH=${PATH_FOLDERS.join(':')}`, ...(await serverCommand(sandbox, pkg))]);
  const pid = Number((await boot.side.run(`(${command} >${LOG} 2>&1 & echo $!)`)).text);
  const isAlive = (): boolean => boot.processes().some((one) => one.pid === pid);
  const isOpen = (): boolean => boot.proc.listeners().some(({ port }) => port === PORT);
  for (let polls = 0; polls < MOST_POLLS && isAlive() && !isOpen(); polls++) await delay(POLL_MILLISECONDS);
  const result = await work(async () => (await boot.side.run(`tail -c ${LOG_BYTES} ${LOG}`)).text);
  await boot.side.run(`kill -9 ${pid}; rm -f ${LOG}`);
  for (let polls = 0; polls < MOST_POLLS && isAlive(); polls++) await delay(POLL_MILLISECONDS);
  return result;
}
