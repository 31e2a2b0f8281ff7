// Wrappers that make this machine's BusyBox do as ADM's does. Each is used only where a trial shows the need.
import { APPLETS as ADM_APPLETS, type Applet, type OptionSet } from '../../../adm/busybox-options';
import { APPLETS, BUSYBOX } from '../../sandbox/kit';
import type { Reply } from '../../sandbox/shell';
import { getopt, giveUp, readOptions, script } from './script';

/** The path in the sandbox of this machine's own program of a name, if it has one. */
type Lend = (name: string) => string | undefined;

export interface AppletTrial {
  readonly name: string;
  /** A script for the sandbox. */
  readonly trial: string;
  /** Lines to run before the applet, which may change its arguments or do its work. Undefined where none are needed. */
  readonly cureFor: (reply: Reply, lend: Lend) => string | undefined;
}

/** Under its bare name, since hooks look for that in the output of ps. */
const exec = (name: string): string => `exec -a ${name} ${BUSYBOX}`;

export const wrapper = (name: string, cures: readonly string[]): string =>
  script([...cures, `${exec(name)} "$@"`].join('\n'));

/** The option that holds the archive is last in its word. In the first word it needs no dash. */
const tar = `_at=0
for _word; do
  _at=$((_at + 1))
  [ -z "$_isNext" ] || { _file=$_word _isNext=; continue; }
  [ $_at != 1 ] || [ -z "\${_word##-*}" ] || case $_word in *f*) _word=-\${_word//f/}f ;; *) _word=-$_word ;; esac
  case $_word in
    --extract | --list) _reads=1 ;;
    --gzip | --bzip2 | --xz | --lzma) _isTold=1 ;;
    --file) _isNext=1 ;;
    --file=*) _file=\${_word#*=} ;;
    --*) ;;
    -*) _flags=\${_word%%[CfTX]*}
      case $_flags in *[xt]*) _reads=1 ;; esac
      case $_flags in *[zjJZa]*) _isTold=1 ;; esac
      case \${_word#"$_flags"} in f) _isNext=1 ;; f*) _file=\${_word#*f} ;; esac ;;
  esac
done
if [ "$_reads" ] && [ -z "$_isTold" ]; then
  # A file can be read twice, also as standard input. BusyBox finds no compression in a pipe.
  [ "\${_file:--}" != - ] || _file=/proc/self/fd/0
  [ ! -f "$_file" ] || case $(${APPLETS}/od -An -N4 -tx1 "$_file" 2>/dev/null) in
    ' 1f 8b'*) _option=-z ;;
    ' 1f 9d'*) _option=-Z ;;
    ' 42 5a 68'*) _option=-j ;;
    ' fd 37 7a 58') _option=-J ;;
    ' 5d 00 00'*) _option=--lzma ;;
  esac
fi
set -- "$@" $_option`;

/** From the source of 1.31.1. */
const WGET_OPTIONS: OptionSet = {
  short: 'cn::O:o:P:qSt:T:U:Y:',
  long: `continue directory-prefix= header= no-cache no-check-certificate no-clobber no-host-directories no-parent no-verbose output-document= output-file= passive-ftp post-data= post-file= proxy= quiet server-response spider timeout= tries= user-agent= help`,
};

/** Drops the time limit, which is the rehearsal's to keep. */
const wget = `_words=$(${getopt('wget', WGET_OPTIONS)} -- "$@") || exit 1
eval "set -- $_words"
_left=$#
while [ $((_left -= 1)) -ge 0 ]; do
  case $1 in
    -T | --timeout | -n) _left=$((_left - 1)); shift ;;
    *) set -- "$@" "$1" ;;
  esac
  shift
done`;

/** The owner of each socket, found by the socket's protocol and its two ports. */
const WITH_PROGRAMS = `function port(address) { sub(/.*:/, "", address); return sprintf("%04X", address) }
BEGIN {
  while ("ls -l /proc/[0-9]*/fd/ /dev/null 2>/dev/null" | getline > 0) {
    if (/^.proc/) { split($0, parts, "/"); pid = parts[3]; getline name <("/proc/" pid "/comm") }
    else if (sub(/.*socket:./, "") && !($0 + 0 in owner)) owner[$0 + 0] = pid "/" name
  }
  split("tcp tcp6 udp udp6", files)
  for (at in files) while (getline <("/proc/net/" files[at]) > 0) {
    if ($10 in owner) program[substr(files[at], 1, 3), substr($2, length($2) - 3), substr($3, length($3) - 3)] = owner[$10]
  }
}
/^Proto Recv-Q/ { $0 = $0 "PID/Program name" }
/^(tcp|udp)/ { key = $1 SUBSEP port($4) SUBSEP port($5); $0 = $0 (key in program ? program[key] : "-") }
{ print }`;

const netstat = `PATH=${APPLETS}
${readOptions(
  'netstat',
  ADM_APPLETS.netstat?.options['1.31.1'] ?? { short: '' },
  `-p) hasPrograms=1 ;;
-W) ;;
*) options="$options $1" ;;`,
)}
[ "$hasPrograms" ] || ${exec('netstat')} $options
netstat $options | awk '${WITH_PROGRAMS}'
exit`;

const pidof = `PATH=${APPLETS}
${readOptions(
  'pidof',
  { short: 'o:s' },
  `-s) isSingle=1 ;;
-o) omitted="$omitted,\${2//%PPID/$PPID}"; shift ;;`,
)}
for pid in $(pidof "$@"); do
  case $omitted, in *,$pid,*) continue ;; esac
  found="\${found:+$found }$pid"
  [ -z "$isSingle" ] || break
done
[ "$found" ] && echo "$found"
exit`;

/** The lines are never cut here, so -w changes nothing. */
const ps = `for _word; do
  shift
  case $_word in -*o*) ;; -*) _word=\${_word//w/} ;; esac
  [ "$_word" = - ] || set -- "$@" "$_word"
done`;

/** For -z it connects, and runs a program that ends at once. */
const nc = `case " $* " in *' -'[nvz]*)
${readOptions(
  'nc',
  { short: 'nvw:z' },
  `-w) _wait="-w $2"; shift ;;
-z) _then='-e ${APPLETS}/true' ;;`,
  giveUp("It gives nc an option that this machine's BusyBox lacks."),
)}
set -- $_wait "$@" $_then
esac`;

const mending = (name: string, trial: string, cure: string): AppletTrial => ({
  name,
  trial,
  cureFor: ({ status }) => (status === 0 ? undefined : cure),
});

/** Gives the call to this machine's own program. */
function handOver(name: string, lend: Lend): string {
  const path = lend(name);
  if (path !== undefined) return `exec -a ${name} ${path} "$@"`;
  return giveUp(`It needs more of ${name} than BusyBox has, and this machine has no other ${name}.`);
}

/**
 * Working packages give wget options that BusyBox's lacks, so which one ADM has is not known. Some write
 * "--progress none", which GNU's refuses too, with the status 2 that it has for any bad option.
 */
const anyWget = (lend: Lend): string => `for _word; do
  shift
  case $_last:$_word in --progress:* | *:--progress | *:--progress=*) ;; *) set -- "$@" "$_word" ;; esac
  _last=$_word
done
if ! ${getopt('wget', WGET_OPTIONS)} -qQ -- "$@"; then
  (${handOver('wget', lend)})
  _status=$?
  [ $_status != 2 ] || ${giveUp("It gives wget an option that this machine's lacks, and which wget a NAS has is not known.", 2)}
  exit $_status
fi`;

/** For the calls with a word that matches `pattern`. */
const lending = (name: string, trial: string, pattern: string): AppletTrial => ({
  name,
  trial,
  cureFor: ({ status }, lend) =>
    status === 0 ? undefined : `for _word; do case $_word in ${pattern}) ${handOver(name, lend)} ;; esac; done`,
});

/** From the source of 1.31.1. */
const START_STOP_DAEMON: OptionSet = {
  short: 'a:bc:Kmn:N:op:qR:s:Stu:vx:',
  long: 'background chuid= exec= make-pidfile name= nicelevel= oknodo pidfile= quiet retry= signal= start startas= stop test user= verbose',
};

/** Refuses the options that came after ADM's version. Most calls have none of their letters, and cost no process. */
function restricting(name: string, { short, long = '' }: OptionSet, stopsAtOperand = false): AppletTrial {
  const anyValue = long.replace(/(?<=\w)(?= |$)/g, '::');
  const check = getopt(name, { short: (stopsAtOperand ? '+' : '') + short, long: `${anyValue} help`.trim() });
  return {
    name,
    trial: `${name} --help`,
    cureFor: ({ text }): string | undefined => {
      const offered = text.match(/(?<=^\t(-\w[,/])*-)\w\b/gm) ?? [];
      const later = offered.filter((letter) => !short.includes(letter)).join('');
      if (later === '') return undefined;
      return `for _word; do
  case $_word in --?* | -*[${later}]*) ${check} -Q -- "$@" || exit ${name === 'grep' ? 2 : 1}; break ;; esac
done`;
    },
  };
}

const hasPlainOptions = ([, { alsoTakes }]: [string, Applet]): boolean => alsoTakes === undefined;

/** An applet's cures are run in this order. */
export const APPLET_TRIALS: readonly AppletTrial[] = [
  ...Object.entries(ADM_APPLETS)
    .filter(hasPlainOptions)
    .map(([name, { options, stopsAtOperand }]) => restricting(name, options['1.31.1'], stopsAtOperand)),
  restricting('start-stop-daemon', START_STOP_DAEMON),
  lending('tar', 'tar --exclude x -cf /dev/null /tmp', '--exclude* | --files-from* | -[TX]* | -[a-z]*[TX]'),
  lending('find', 'cd /tmp && : >gone && find gone -delete', '-delete'),
  lending(
    'awk',
    "awk 'BEGIN { print 2 ^ 3 }'",
    '*[\\)\\ [:alnum:]]^* | *sqrt\\(* | *log\\(* | *exp\\(* | *sin\\(* | *cos\\(* | *atan2\\(*',
  ),
  mending('nc', 'nc --help 2>&1 | grep -e -z', nc),
  mending('tar', 'cd /tmp && : >file && tar -czf file.tgz file && tar -tf file.tgz', tar),
  { name: 'wget', trial: ':', cureFor: (_, lend) => anyWget(lend) },
  // With no address it prints its usage, unless it crashes first.
  mending('wget', 'wget -T 1; [ $? = 1 ]', wget),
  mending('netstat', 'netstat -nlpW', netstat),
  mending('pidof', 'pidof -s -o 1 ash', pidof),
  mending('ps', 'ps -w', ps),
];
