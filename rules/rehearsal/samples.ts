// Shorthand for the examples of the rules about a rehearsal.
import type { Example, SampleStep } from '../../src/lint/rule';
import type { NasFile, TraceEntry } from '../../src/package/rehearsal-record';
import { sh } from '../data/sample-scripts';

export const HOME = '/usr/local/AppCentral/notes';
export const SERVE = 'exec httpd -f -p 39876 -h /tmp';

/** The same, with a page for the icon to open. */
export const SERVE_PAGE = `echo Notes >/tmp/index.html; ${SERVE}`;

export const ONCE = '[ -f $PID ] && kill -0 "$(cat $PID)" 2>/dev/null && exit 0';
export const LAUNCH = `${HOME}/bin/notesd >/dev/null 2>&1 & echo $! >$PID`;

export const daemon = (...lines: readonly string[]): Example['files'] => ({ 'bin/notesd': sh(...lines) });

export const startStop = (...start: readonly string[]): Example['files'] => ({
  'CONTROL/start-stop.sh': sh(
    'PID=/var/run/notes.pid',
    'case "$1" in',
    '  start)',
    ...start.map((line) => `    ${line}`),
    '    ;;',
    '  stop) kill "$(cat $PID)" ;;',
    'esac',
  ),
});

export const SERVER = { pid: 20, parent: 1, command: 'httpd -f -p 39876 -h /tmp' };

export const listening = (...ports: readonly number[]): NonNullable<SampleStep['after']> => ({
  processes: [SERVER],
  listeners: ports.map((port) => ({ port, protocol: 'tcp', isLoopback: false })),
});

const DOWN: SampleStep = { after: { processes: [], listeners: [] } };

/** A daemon that comes up at each start, as `up` gives it, and goes at each stop. */
export function upAndDown(up: SampleStep['after'] = listening(39876)): NonNullable<Example['rehearsal']> {
  const starts = ['install', 'reboot', 'upgrade'].map((journey) => [`${journey} start`, { after: up }] as const);
  const stops = ['reboot', 'upgrade', 'uninstall'].map((journey) => [`${journey} stop`, DOWN] as const);
  return Object.fromEntries<SampleStep>([...starts, ...stops]);
}

/** An app with a daemon of these lines. */
export const served = (lines: readonly string[], rehearsal = upAndDown(), files: Example['files'] = {}): Example => ({
  files: { ...daemon(...lines), ...startStop(ONCE, LAUNCH), ...files },
  rehearsal,
});

/** An app with no daemon, and so with no icon and no port, that has the share Notes. */
export const hooksAlone = (
  hooks: Readonly<Record<string, readonly string[]>>,
  rehearsal: Example['rehearsal'] = {},
): Example => ({
  config: { 'adm-desktop': null, register: { port: null, 'share-folder': [{ name: 'Notes', description: 'Notes' }] } },
  files: Object.fromEntries(Object.entries(hooks).map(([hook, lines]) => [`CONTROL/${hook}`, sh(...lines)])),
  rehearsal,
});

export const ran = (line: number, ...words: readonly string[]): TraceEntry => ({
  line,
  lastStatus: 0,
  cwd: '/',
  words,
});

/** A private file of root's, unless `rest` says otherwise. */
export const made = (path: string, text: string, rest: Partial<NasFile> = {}): NasFile => ({
  ...{ path, kind: 'file', mode: 0o600, uid: 0, gid: 0, content: text, text: rest.kind ? undefined : text },
  ...rest,
});

export const withFiles = (...files: readonly NasFile[]): SampleStep => ({ after: { files } });
