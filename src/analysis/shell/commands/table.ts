// The programs that scripts run: what kind each is, how its arguments are read, what it wraps and what it does.
import type { Arg } from '../effects';
import * as files from './file-commands';
import { Options } from './options';
import type { Handler } from './recorder';
import { changeAccount, installFrom, pull, request, signal } from './system-commands';
import * as wrappers from './wrappers';

export type Trait =
  /** Only prints or logs its words. */
  | 'prints'
  /** Prints what follows from its words, its input or the files that it names. */
  | 'filter'
  /** Prints a part of its own words. */
  | 'edits-words'
  /** Asks a question, so that its failure is an answer. */
  | 'probe'
  /** A probe that scripts use for a choice, and hardly ever to make sure of something. */
  | 'test'
  /** Asks whether a program is there. */
  | 'look-up'
  /** Its answer describes the machine. */
  | 'machine'
  | 'finds-processes'
  | 'finds-ports'
  /** Connects to a port, and never listens on one. */
  | 'client'
  | 'http-client'
  | 'waits'
  | 'installs-programs'
  /** Replaces a user's cron jobs with those of a file, or of its input. */
  | 'schedules'
  /** Is run to make or change something, so that its failure matters. */
  | 'writes'
  /** Prints nothing when it works. */
  | 'silent'
  /** Its operands are files, in which it expands no wildcard itself. */
  | 'takes-files'
  /** Its operands are files, names or processes, and never an amount. */
  | 'takes-names'
  /** Files come or go that its actions do not list. */
  | 'side-effects'
  /** Runs code that may make any file. So does a program that is not in the table. */
  | 'opaque'
  | 'shell'
  | 'interpreter'
  /** A program that it runs cannot put itself in the background. */
  | 'cannot-fork'
  /** Serves the package's own code, wherever it is installed. */
  | 'app-server'
  /** Goes into the background unless it is told to stay. */
  | 'daemonizes'
  | 'docker';

export interface Program {
  readonly traits: readonly Trait[];
  /** The options that take a value. */
  readonly valued?: string;
  readonly wraps?: wrappers.Unwrapper;
  /** What it does to files. Without this, it only mentions those that it names. */
  readonly files?: Handler;
  /** What else it does. */
  readonly acts?: Handler;
  /**
   * These tell where it changes files, or the system, in a way that no action describes. They are tried on its
   * arguments with a space before each, and match the part that says what it changes, but no password.
   */
  readonly changesFiles?: RegExp;
  readonly changesSystem?: RegExp;
}

const NO_FILES: Handler = () => undefined;
const ANY = /.+/s;
const WRITES_FILES = ['writes', 'silent', 'takes-files', 'takes-names'] as const;
const COPY = '-t --target-directory -S --exclude --include --chown --chmod';
const ACCOUNT = `-c -d -e -f -g -G -h -k -p -s -u --comment --gecos --gid --groups --home --home-dir --ingroup --shell --uid`;
const PIP =
  '-c -e -f -i -r -t --constraint --find-links --index-url --extra-index-url --requirement --target --prefix --cache-dir';
const CURL = `-A -b -c -C -d -D -e -E -F -H -K -m -o -r -T -u -w -x -X -y -Y -z --cacert --connect-timeout --cookie --data --data-binary --data-raw --data-urlencode --form --header --json --max-time --output --output-dir --proto --proxy --request --resolve --retry --retry-delay --retry-max-time --unix-socket --url --user --user-agent --write-out`;
const WGET = `-a -i -o -O -P -t -T -U -w --directory-prefix --header --input-file --output-document --post-data --progress --timeout --tries --user-agent`;

const TABLE: readonly (readonly [names: string, traits: readonly Trait[], details?: Omit<Program, 'traits'>])[] = [
  // Text
  ['echo printf logger syslog applog', ['prints'], { files: NO_FILES }],
  ['cut date du expr head md5sum pwd readlink realpath seq sha256sum sort stat tail tr uniq wc whoami', ['filter']],
  ['awk', ['filter'], { changesSystem: /\b(system *\(|printf? [^;}]{0,200}>)[^;}]*/ }],
  ['basename dirname', ['filter', 'edits-words']],
  ['cat', ['filter', 'takes-files', 'takes-names'], { files: files.read }],
  ['ls', ['filter', 'takes-files', 'takes-names'], { valued: '-I --ignore --hide' }],
  ['grep egrep fgrep', ['filter', 'probe', 'test', 'takes-names'], { valued: '-A -B -C -m', files: files.grep }],
  ['sed', ['filter', 'writes'], { files: files.sed }],
  ['[ [[ test', ['probe', 'test']],
  ['cmp diff getent', ['probe']],
  ['which type hash', ['probe', 'look-up', 'takes-names']],
  ['id', ['filter', 'takes-names']],
  // Files
  ['cp mv', WRITES_FILES, { valued: COPY, files: files.copy }],
  [
    'rsync',
    ['writes', 'takes-files', 'takes-names', 'client'],
    { valued: `${COPY} -e -f --filter`, files: files.copy, changesSystem: / [^-/ ][^/ ]*:\S*/ },
  ],
  ['ln', WRITES_FILES, { valued: '-t --target-directory -S', files: files.link }],
  ['mkdir', ['writes', 'silent', 'takes-names'], { valued: '-m --mode', files: files.mkdir }],
  ['touch', WRITES_FILES, { valued: '-d -r -t', files: files.touch }],
  ['chmod chown chgrp', WRITES_FILES, { files: files.setAttributes }],
  ['install', ['writes'], { valued: '-o -g -m -t --owner --group --mode --target-directory', files: files.install }],
  ['tee', ['writes'], { files: files.tee }],
  ['tar', ['writes', 'takes-names'], { files: files.tar }],
  ['unzip', ['writes', 'takes-names'], { valued: '-d -x', files: files.unzip }],
  ['gunzip', ['writes', 'opaque']],
  ['rm unlink', ['silent', 'takes-files', 'takes-names'], { files: files.remove }],
  ['rmdir', ['takes-files', 'takes-names', 'side-effects'], { changesFiles: ANY }],
  [
    'find',
    [],
    {
      files: files.find,
      changesFiles: /^.* -(delete|exec rm ).*/s,
      changesSystem: /^.* -(exec|ok)(dir)? (?!(rm|chmod|chown|chgrp) ).*/s,
    },
  ],
  ['dd', [], { files: files.dd }],
  ['truncate', [], { valued: '-s', files: files.truncate }],
  ['dos2unix', [], { files: files.rewrite }],
  ['mktemp sync', []],
  // The machine
  ['arch df free lsmod nproc ulimit uname', ['machine']],
  ['hostname', ['machine'], { changesSystem: /^ [^-].*/ }],
  ['ifconfig', ['machine'], { changesSystem: /^ [^-]\S* .*/ }],
  ['ip route', ['machine'], { changesSystem: /^.* (add|change|del(ete)?|flush|replace|set)\b.*/ }],
  ['sysctl', ['machine'], { changesSystem: /^.*(=| -p| --(load|system)).*/ }],
  ['iptables', [], { changesSystem: /^.* (-[ADEFINPRXZ]|--(append|delete|flush|insert|policy)).*/ }],
  ['confutil', [], { changesSystem: /^ (?!-get)\S*( \S*){0,3}/ }],
  ['mountpoint ping', ['machine', 'probe']],
  ['mount', ['machine', 'takes-names', 'side-effects'], { changesSystem: ANY }],
  ['umount', ['takes-names', 'side-effects'], { changesSystem: ANY }],
  ['modprobe insmod', ['machine', 'side-effects'], { changesSystem: ANY }],
  ['apkg', ['installs-programs', 'side-effects'], { changesSystem: /^ (?!--(info|list)).*/ }],
  ['openssl', ['side-effects'], { files: files.openssl, changesFiles: / -(key)?out \S+(.* -(key)?out \S+)?/ }],
  ['serviceutil ldconfig', ['side-effects'], { changesSystem: /.*/ }],
  ['crontab', ['writes', 'schedules', 'takes-names'], { valued: '-u -c' }],
  ['useradd adduser', ['takes-names', 'side-effects'], { valued: ACCOUNT, acts: changeAccount }],
  ['groupadd addgroup usermod groupmod', ['takes-names'], { valued: ACCOUNT, acts: changeAccount }],
  ['userdel deluser groupdel delgroup passwd chpasswd', ['takes-names'], { acts: changeAccount }],
  // Processes
  ['sleep usleep wait', ['waits', 'silent']],
  ['ps', ['probe', 'finds-processes']],
  ['pidof pgrep', ['probe', 'test', 'finds-processes', 'takes-names'], { valued: '-o -P -u -U', files: NO_FILES }],
  ['kill', ['takes-names'], { valued: '-s -n', acts: signal }],
  ['killall pkill', ['finds-processes', 'takes-names'], { valued: '-s -u --signal', files: NO_FILES, acts: signal }],
  ['start-stop-daemon', ['takes-names'], { valued: wrappers.DAEMON, wraps: wrappers.startStopDaemon, acts: signal }],
  // The network
  ['netstat ss lsof', ['finds-ports']],
  ['fuser', ['finds-ports', 'probe']],
  ['nc', ['client', 'probe'], { changesSystem: /^.* -[a-z]*[el].*/ }],
  ['curl', ['client', 'http-client', 'takes-names'], { valued: CURL, files: files.curl, acts: request }],
  ['wget', ['client', 'http-client', 'takes-names'], { valued: WGET, files: files.wget, acts: request }],
  ['psql ssh autossh scp sftp', ['client', 'opaque']],
  ['git', ['opaque'], { valued: '-b -c -C --branch --depth', files: files.git, acts: pull }],
  ['pip', ['opaque'], { valued: PIP, acts: installFrom('pip') }],
  ['npm yarn pnpm', ['opaque'], { valued: '--prefix --cwd --registry --cache', acts: installFrom('npm') }],
  ['opkg ipkg', ['installs-programs', 'opaque'], { valued: '-d -f', acts: installFrom('opkg') }],
  ['docker docker-compose', ['docker', 'takes-names']],
  // Programs that run code
  ['sh ash bash dash', ['shell', 'opaque'], { valued: '-o' }],
  ['python', ['interpreter', 'opaque'], { valued: PIP, files: files.interpret, acts: installFrom('pip', 'pip') }],
  ['virtualenv', ['opaque'], { valued: '-p --python --prompt', files: files.interpret }],
  ['node nodejs php perl ruby deno bun', ['interpreter', 'opaque'], { files: files.interpret }],
  ['java mono dotnet', ['interpreter', 'cannot-fork', 'opaque'], { files: files.interpret }],
  ['gunicorn uvicorn hypercorn flask waitress-serve', ['app-server', 'opaque']],
  ['transmission-daemon sshd dropbear nginx lighttpd php-fpm dnsmasq deluged netdata ntpd', ['daemonizes', 'opaque']],
  ['vsftpd', ['daemonizes', 'opaque']],
  // Wrappers
  ['nohup busybox', ['opaque'], { wraps: wrappers.plainly() }],
  ['exec', [], { wraps: wrappers.plainly('-a') }],
  ['nice ionice', ['opaque'], { wraps: wrappers.plainly('-c -n') }],
  ['command', ['probe', 'look-up'], { wraps: wrappers.command }],
  ['env', [], { wraps: wrappers.env }],
  ['timeout', ['opaque'], { wraps: wrappers.timeout }],
  ['setsid', ['opaque'], { wraps: wrappers.setsid }],
  ['sudo', ['opaque'], { wraps: wrappers.sudo }],
  ['su', ['opaque'], { wraps: wrappers.su }],
  ['xargs', ['opaque'], { wraps: wrappers.xargs }],
];

const PROGRAMS = new Map(
  TABLE.flatMap(([names, traits, details]) =>
    names.split(' ').map((name): [string, Program] => [name, { traits, ...details }]),
  ),
);
const UNKNOWN_PROGRAM: Program = { traits: ['opaque'] };
/** Names that stand for one in the table. ADM's log_daemon_msg and its like are functions that print. */
const FAMILIES: readonly (readonly [RegExp, string])[] = [
  [/^(python|pip|php|php-fpm|ping)[\d.]+$/, '$1'],
  [/^log_\w+_msg$/, 'echo'],
  [/^((mysql|mariadb)(?!d([-_]safe)?$).*|(ssh-|curl|wget|frpc|ncat).*|.*(client|cli|ctl))$/, 'psql'],
];

export function programNamed(name: string): Program {
  const family = PROGRAMS.has(name) ? undefined : FAMILIES.find(([pattern]) => pattern.test(name));
  return PROGRAMS.get(family ? name.replace(...family) : name) ?? UNKNOWN_PROGRAM;
}

export const isKnownProgram = (name: string): boolean => programNamed(name) !== UNKNOWN_PROGRAM;

/** Whether the program of this name has any of these traits. */
export function hasTrait(name: string, ...traits: readonly Trait[]): boolean {
  for (const trait of programNamed(name).traits) if (traits.includes(trait)) return true;
  return false;
}

export const optionsOf = ({ name, args }: { readonly name: string; readonly args: readonly Arg[] }): Options =>
  new Options(args, programNamed(name).valued, hasTrait(name, 'shell'));
