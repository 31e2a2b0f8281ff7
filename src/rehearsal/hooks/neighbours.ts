// Where a hook looks for a process or a port that is not its app's. A NAS has many, and the sandbox none.
import { isNasDaemon } from '../../adm/daemons';
import { PORT_USES } from '../../adm/ports';
import { isRegistered } from '../../analysis/config/values';
import { homeOf } from '../../analysis/home';
import { fact } from '../../package/fact';
import type { Package } from '../../package/package';
import { programOf, type Cue } from '../../package/rehearsal-record';
import { nameOf } from '../../support/paths';
import { clip } from '../../support/wording';
import { commandNames } from '../nas/commands';
import type { Traced } from './trace';

const BY_NAME = /^(pidof|pgrep|pkill|killall)$/;
const BY_PORT = /^(netstat|ss|fuser|lsof|nc|curl|wget)$/;
const FILTERS = /^([ef]?grep|awk)$/;

const ownNames = fact(
  (pkg) => new Set([...commandNames(pkg), ...pkg.tree.files.map(({ path }) => nameOf(path)), nameOf(homeOf(pkg))]),
);

const lineOf = ({ file, line }: Traced): string => `${file}:${line}`;

/** The operands of these commands, and of the filters on their lines. */
function soughtBy(trace: readonly Traced[], seekers: RegExp, lister?: string): string[] {
  const seeks = (command: Traced): boolean => seekers.test(programOf(command));
  const lines = new Set(trace.filter((one) => seeks(one) || programOf(one) === lister).map(lineOf));
  return trace
    .filter((one) => seeks(one) || (FILTERS.test(programOf(one)) && lines.has(lineOf(one))))
    .flatMap(({ words }) => words.slice(1).filter((word) => !word.startsWith('-')));
}

const portsSought = (trace: readonly Traced[]): number[] =>
  soughtBy(trace, BY_PORT).flatMap((word) => word.match(/(?<![\w.])\d+(?![\w.])/g)?.map(Number) ?? []);

const isOwnPort = (pkg: Package, port: number): boolean =>
  isRegistered(pkg, port, 'tcp') || isRegistered(pkg, port, 'udp');

export const callsOwnPort = (pkg: Package, trace: readonly Traced[]): boolean =>
  portsSought(trace).some((port) => isOwnPort(pkg, port));

/** Why a NAS would have answered otherwise. A stop that misses its app's name must not be excused. */
export function neighbourSought(pkg: Package, { action }: Cue, trace: readonly Traced[]): string | undefined {
  const namesIn = (words: readonly string[]): string[] =>
    words.map((word) => nameOf(word.replace(/[[\]^$]|^\/|\/$/g, ''))).filter((name) => !ownNames(pkg).has(name));
  const hasFailedToInstall = action === undefined && Boolean(trace.at(-1)?.status);
  const name = namesIn(soughtBy(trace, BY_NAME, 'ps')).find(
    (one) => isNasDaemon(one) || (hasFailedToInstall && /^(?!grep$)[a-z][\w.-]+$/i.test(one)),
  );
  if (name) return `It looks for the process ${clip(name)}, which a NAS may run and the sandbox does not.`;
  const port = portsSought(trace).find(
    (one) => !isOwnPort(pkg, one) && PORT_USES.some(({ ports }) => ports.includes(one)),
  );
  return port === undefined ? undefined : `It looks for port ${port}, which a NAS may serve and the sandbox does not.`;
}
