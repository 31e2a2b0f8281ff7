// The verdict on a click on the desktop icon.
import { WEB_DIR } from '../../adm/folders';
import { CONFIG } from '../../adm/layout';
import { usualPath } from '../../adm/spelling';
import { textAt } from '../../package/file-text';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import type { Click } from '../../package/rehearsal-record';
import { isWithin, nameOf } from '../../support/paths';
import { clip } from '../../support/wording';
import { configNode, configOf } from '../config/document';
import { iconAddress, isWebApp } from '../config/icon';
import { homeOf } from '../home';
import { effectsOf } from '../shell/life-cycle';
import { lack, type Edge, type Lack } from './causes';
import { mayBeBuilt } from './missing-paths';
import { edgeOfEvent, type Verdict } from './user-verdict';

const PHP_ERROR = /PHP (?:Parse|Fatal) error: +(.*?) in (\/\S+?)(?::| on line )(\d+)$/gm;

const PHP_MISSES = /Failed opening required '(\/[^']+)'|\((\/[^)]+)\): Failed to open stream/g;

/** The functions of extensions that not every PHP has, and those that only older ones have. */
const OPTIONAL_FUNCTION =
  /^((mysqli?|pg|sqlite|odbc|oci|mb|curl|gd|imap|ldap|ssh2|xml\w*|simplexml|zip|gmp|snmp|apcu?|yaml|exif|iconv|posix|socket|sodium|openssl|mcrypt|finfo|mime|ctype|idn|intl|locale|grapheme|tidy|cal|ftp|pcntl|inotify|gnupg|sqlsrv|get_magic|create)_|image|bc|bz|gz|ereg|each$|split$|gettext|iconv)/;

/** Code that can find out what PHP lacks, and answer with a 5xx of its own. */
const TRIES_PHP = /\b(extension_loaded|(function|class)_exists|new \\?(PDO|mysqli|SQLite3))\b/i;

const MOST_BYTES = 2 ** 20;

const phpHolds = (pkg: Package, pattern: RegExp): boolean =>
  pkg.tree.files.some(
    ({ path, size }) => path.endsWith('.php') && size <= MOST_BYTES && pattern.test(textAt(pkg, path)),
  );

/** What this machine's PHP lacks, where that is what the error says. */
function phpLack(pkg: Package, message: string | undefined, log: string): Lack | undefined {
  if (message === undefined)
    return isWebApp(pkg) && phpHolds(pkg, TRIES_PHP)
      ? lack('Its page answers with an error of its own, and may need an extension of PHP or a database.')
      : undefined;
  const said = JSON.stringify(clip(message, 300));
  const type = /(?:Class|Interface) "(\w+)" not found/.exec(message)?.[1];
  const missing = /undefined function (?:\S*\\)?(\w+)/.exec(message)?.[1];
  if (
    OPTIONAL_FUNCTION.test(missing ?? '') ||
    (type !== undefined && !phpHolds(pkg, new RegExp(`(class|interface) ${type}\\b`))) ||
    /could not find driver|Undefined constant "[A-Z]+_/.test(message)
  )
    return lack(`Its page needs more than this machine's PHP has: ${said}.`);
  if (/mysqli_sql_exception|SQLSTATE\[\w+\] \[/.test(message))
    return lack(`Its page needs a database: ${said}.`, 'other-app');
  const needed = [...log.matchAll(PHP_MISSES)]
    .map(([, required, opened]) => usualPath(required ?? opened ?? ''))
    .find((path) => !isWithin(path, homeOf(pkg)) && !isWithin(path, WEB_DIR) && !mayBeBuilt(pkg, path));
  return needed === undefined ? undefined : lack(`Its page needs ${clip(needed)}, which a NAS may have.`);
}

function lineIn(pkg: Package, path: string, line: number): Place | undefined {
  const file = usualPath(path).slice(homeOf(pkg).length + 1);
  if (!isWithin(usualPath(path), homeOf(pkg)) || (pkg.tree.file(file)?.size ?? Infinity) > MOST_BYTES) return undefined;
  const rows = textAt(pkg, file).split('\n');
  const start = rows.slice(0, line - 1).reduce((sum, row) => sum + row.length + 1, 0);
  return line > rows.length ? { file } : { file, start, end: start + (rows[line - 1]?.length ?? 0) };
}

function inConfig(pkg: Package, key: string): Place {
  const node = configNode(pkg, 'adm-desktop', 'app', key) ?? configNode(pkg, 'adm-desktop', 'app', 'type');
  return { file: configOf(pkg)?.path ?? CONFIG, start: node?.start, end: node?.end };
}

/** ADM's web server may find a first page where its stand-in does not. */
const mayHaveOtherIndex = (pkg: Package): boolean =>
  effectsOf(pkg, 'create').some(({ path }) => path.endsWith('/www/index.php')) ||
  pkg.tree.children('www').some(({ path }) => /^(\.htaccess|index\.(?!html$|php$)\w+)$/.test(nameOf(path)));

/** `doubt` is the first edge that left a step of its NAS unsettled. Undefined where the click tells nothing. */
export function judgeClick(pkg: Package, click: Click, doubt: Edge | undefined): Verdict | undefined {
  const { answer, otherAnswer, events, log = '' } = click;
  const { protocol = 'http', port = 0, path = '' } = iconAddress(pkg) ?? {};
  const opens = `The icon opens ${clip(`${protocol}://NAS${port === 80 ? '' : `:${port}`}${path}`)}`;
  const unsettled = (edge: Edge): Verdict => ({
    outcome: 'inconclusive',
    reason: edge.reason,
    edge: { ...edge, isAnswer: true },
  });
  const at = inConfig(pkg, 'url');
  if (click.lacksPhp)
    return unsettled({ type: 'edge', at, ...lack('Its page needs PHP, which this machine has not. Install php-cli.') });
  const failed = (what: string, place: Place): Verdict => ({
    outcome: 'failed',
    reason: `${opens}, ${what}`,
    at: place,
  });
  if (typeof otherAnswer === 'number' && otherAnswer !== 400)
    return failed(`but that port speaks ${protocol === 'http' ? 'HTTPS' : 'plain HTTP'}.`, inConfig(pkg, 'protocol'));
  if (answer === 'other' && otherAnswer === 'other')
    return failed('but that port speaks no HTTP.', inConfig(pkg, 'port'));
  if (typeof answer !== 'number' || (answer === 404 && isWebApp(pkg) && mayHaveOtherIndex(pkg))) return undefined;
  const [, said, file = '', line] = [...log.matchAll(PHP_ERROR)].at(-1) ?? [];
  // PHP keeps the 200 where the page has begun to print, or shows its errors.
  if (answer !== 404 && answer < 500 && said === undefined) return { outcome: 'passed' };
  const place = (said && lineIn(pkg, file, Number(line))) || at;
  const lacked = answer === 404 ? undefined : phpLack(pkg, said, log);
  const isSyntax = said?.startsWith('syntax error') === true;
  const met = answer === 404 || isSyntax ? undefined : events[0];
  const edge: Edge | undefined = lacked
    ? { type: 'edge', at: place, ...lacked }
    : met
      ? edgeOfEvent(met, place)
      : isSyntax
        ? undefined
        : doubt;
  if (edge) return unsettled(edge);
  return failed(
    `which ${answer < 400 ? 'ends in an error' : `answers with ${answer}`}.${said ? ` This machine's PHP said: ${JSON.stringify(clip(said, 300))}.` : ''}`,
    place,
  );
}
