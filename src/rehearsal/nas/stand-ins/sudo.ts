// The real sudo needs the set-user-id bit, which the sandbox ignores, and many machines lack it.
import { APPLETS, KIT } from '../../sandbox/kit';
import { giveUp, readOptions, script } from './script';

/** util-linux's setpriv, under a name for which no BusyBox runs its own. */
export const SETPRIV = `${KIT}/change-user`;

const OPTIONS = {
  short: '+bEg:HiknPp:Ssu:',
  long: 'background preserve-env:: group= set-home login reset-timestamp non-interactive preserve-groups prompt= stdin shell user=',
};

const CASES = `-u | --user) _user=$2; shift ;;
-g | --group) _group=$2; shift ;;
-p | --prompt) shift ;;
-b | --background) _background=1 ;;
-E) _keepsAll=1 ;;
--preserve-env) [ "$2" ] && _kept="$_kept,$2" || _keepsAll=1; shift ;;
-H | --set-home) _setsHome=1 ;;
-i | --login) _login=1 ;;
-s | --shell) _shell=\${SHELL:-/bin/sh} ;;
-P | --preserve-groups) _groups=--keep-groups ;;`;

/** By sudo's defaults. Whether ADM sets a PATH of its own there is not known, so the caller's is kept. */
const KEPT = 'PATH TERM TZ LANG LANGUAGE LINGUAS LC_ALL LC_CTYPE LC_MESSAGES LC_TIME COLORTERM DISPLAY HOSTNAME';

/** Sets $_row to the line of an account, which is given by its name or as "#ID". */
const lookUp = (kind: string, file: string): string =>
  `_row=$(${APPLETS}/awk -F: -v name="$_${kind}" '$1 == name || "#" $3 == name { print; exit }' ${file})`;

export const sudo = script(`_user=root _groups=--init-groups
${readOptions('sudo', OPTIONS, CASES, giveUp("It gives sudo an option that the sandbox's sudo lacks."))}
[ "$(${APPLETS}/id -u)" = 0 ] || ${giveUp('It runs sudo as another user than root, and who may do that on a NAS is not known.')}
${lookUp('user', '/etc/passwd')}
[ "$_row" ] || { echo "sudo: unknown user $_user" >&2; exit 1; }
IFS=: read -r _user _ _uid _gid _ _home _loginShell <<END
$_row
END
if [ "$_group" ]; then
  ${lookUp('group', '/etc/group')}
  [ "$_row" ] || { echo "sudo: unknown group $_group" >&2; exit 1; }
  _row=\${_row%:*} _gid=\${_row##*:}
fi

_quoted() { printf "'%s' " "$(printf %s "$1" | ${APPLETS}/sed "s/'/'\\\\\\\\''/g")"; }
while case $1 in [A-Za-z_]*=*) ;; *) false ;; esac; do _given="$_given $(_quoted "$1")"; shift; done
_command=$*
[ -z "$_login" ] || { _shell=$_loginShell; cd "$_home"; }
if [ "$_shell" ]; then
  # The shell gets one line, in which only "$" keeps its meaning.
  [ $# = 0 ] || set -- -c "$(for _word; do printf '%s ' "$(printf %s "$_word" | ${APPLETS}/sed 's/[^A-Za-z0-9_$-]/\\\\&/g')"; done)"
  set -- "$_shell" \${_login:+-l} "$@"
fi
[ $# -gt 0 ] || { echo 'usage: sudo [-u user] command' >&2; exit 1; }
[ "$(${APPLETS}/which "$1")" ] || { echo "sudo: $1: command not found" >&2; exit 1; }

eval "set -- $_given \\"\\$@\\""
set -- "USER=$_user" "LOGNAME=$_user" SUDO_USER=root SUDO_UID=0 SUDO_GID=0 "SUDO_COMMAND=$_command" "$@"
[ "$_keepsAll" ] && [ -z "$_setsHome" ] || set -- "HOME=$_home" "$@"
if [ "$_keepsAll" ]; then
  unset LD_LIBRARY_PATH LD_PRELOAD PYTHONPATH PYTHONHOME
else
  for _name in ${KEPT} \${_kept//,/ }; do
    eval "[ -z \\"\\\${$_name+set}\\" ] || set -- \\"$_name=\\$$_name\\" \\"\\$@\\""
  done
  set -- -i "SHELL=$_loginShell" "$@"
fi
set -- ${SETPRIV} --reuid "$_uid" --regid "$_gid" $_groups /usr/bin/env "$@"
if [ "$_background" ]; then "$@" & else exec "$@"; fi`);
