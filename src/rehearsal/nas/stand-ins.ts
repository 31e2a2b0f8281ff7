// Small scripts in place of ADM's own commands and sourced files, and of commands that BusyBox may be built without.
import { USERS } from '../../adm/accounts';
import { CRONTABS_DIR, NAS_CONF } from '../../adm/identity';
import { KIT } from '../sandbox/kit';
import { edgeNote } from './edge-note';

/** util-linux's setpriv, under a name for which no BusyBox runs its own. */
export const SETPRIV = `${KIT}/change-user`;

const script = (body: string): string => `#!/bin/sh\n${body}\n`;

/** In place of a command that a NAS has and the sandbox cannot give. */
export const absent = (reason: string): string => script(`${edgeNote(reason)}\nexit 127`);

const AS_USER = `id "$user" >/dev/null || exit 1
as_user() { exec ${SETPRIV} --reuid "$(id -u "$user")" --regid "$(id -g "$user")" --clear-groups "$@"; }
export USER="$user" HOME="$(awk -F: -v user="$user" '$1 == user { print $6 }' /etc/passwd)"`;

const su = `user=root shell=/bin/sh
while [ $# -gt 0 ]; do
  case $1 in
    -c | --command | -[lmp]c) command=$2; shift ;;
    -s | --shell) shell=$2; shift ;;
    -*) ;;
    *) user=$1 ;;
  esac
  shift
done
${AS_USER}
as_user "$shell" \${command:+-c "$command"}`;

const sudo = `user=root
while :; do
  case $1 in
    -u | --user) user=$2; shift ;;
    -g) shift ;;
    -b) background=1 ;;
    -*) ;;
    *) break ;;
  esac
  shift
done
${AS_USER}
if [ "$background" ]; then as_user env "$@" & else as_user env "$@"; fi`;

const crontab = `user=root folder=${CRONTABS_DIR} action=-
while [ $# -gt 0 ]; do
  case $1 in -u) user=$2; shift ;; -c) folder=$2; shift ;; *) action=$1 ;; esac
  shift
done
case $action in
  -l) cat "$folder/$user" ;;
  -r) rm -f "$folder/$user" ;;
  *) cat "$action" >"$folder/$user.new" && mv "$folder/$user.new" "$folder/$user" ;;
esac`;

const freeId = (file: string): string =>
  `$(awk -F: '$3 > last && $3 < 60000 { last = $3 } END { print last + 1 }' ${file})`;

/** Each argument is a list of options. `valued` are the others that take a value. */
const addUser = (group: string, home: string, valued: string): string => `id=${freeId('/etc/passwd')}
while [ $# -gt 0 ]; do
  case $1 in
    -u | --uid) id=$2; shift ;;
    ${group}) group=$2; shift ;;
    ${home}) home=$2; shift ;;
    ${valued} | -s | --shell) shift ;;
    -*) ;;
    *) : "\${name:=$1}" ;;
  esac
  shift
done
if grep -q "^$name:" /etc/passwd; then echo "\${0##*/}: user '$name' already exists" >&2; exit 9; fi
[ "$group" ] || grep -q "^$name:" /etc/group || echo "$name:x:$id:" >>/etc/group
gid=$(awk -F: -v group="\${group:-$name}" '$1 == group || $3 == group { print $3; exit }' /etc/group)
echo "$name:x:$id:\${gid:-${USERS.id}}::\${home:-/home/$name}:/bin/sh" >>/etc/passwd`;

const addGroup = `id=${freeId('/etc/group')}
while [ $# -gt 0 ]; do
  case $1 in -g | --gid) id=$2; shift ;; -*) ;; *) name=$1 ;; esac
  shift
done
grep -q "^$name:" /etc/group || echo "$name:x:$id:" >>/etc/group`;

const removeFrom = (file: string): string => `for name; do :; done
rest=$(grep -v "^$name:" ${file}) && echo "$rest" >${file}`;

const confutil = `case $1 in
  -get | -list)
    awk -v section="[$3]" -v key="$4" '
      /^\\[/ { inside = $1 == section; next }
      !inside || !/=/ { next }
      key == "" { print; found = 1; next }
      { name = $0; sub(/ *=.*/, "", name) }
      name == key { sub(/^[^=]*= */, ""); value = $0; found = 1 }
      END { if (found && key != "") print value; exit !found }' "$2" 2>/dev/null && exit
    ${edgeNote('It reads $3 $4 from $2, which a NAS may have and the sandbox has not.')} ;;
  -set) [ "$2" = ${NAS_CONF} ] || printf '[%s]\\n%s = %s\\n' "$3" "$4" "$5" >>"$2" ;;
  *) ${edgeNote("The sandbox's confutil has no $1.")} ;;
esac`;

const BODIES: Readonly<Record<string, string>> = {
  su,
  sudo,
  crontab,
  confutil,
  useradd: addUser('-g | --gid', '-d | --home-dir | --home', '-G | --groups | -c | --comment | -p'),
  adduser: addUser('-G | --ingroup', '-h | --home', '-g | --gecos'),
  groupadd: addGroup,
  addgroup: addGroup,
  userdel: removeFrom('/etc/passwd'),
  deluser: removeFrom('/etc/passwd'),
  groupdel: removeFrom('/etc/group'),
  delgroup: removeFrom('/etc/group'),
  syslog: ':',
  applog: ':',
  ldconfig: ':',
  serviceutil: edgeNote("It needs ADM's service $1, which the sandbox does not run."),
  apkg: edgeNote('It calls apkg, and the sandbox has no App Central.'),
};

export const STAND_INS: ReadonlyMap<string, string> = new Map(
  Object.entries(BODIES).map(([name, body]) => [name, script(body)]),
);

const LOG_FUNCTIONS = 'success failure warning begin daemon progress action action_begin action_cont action_end';

/** What ADM's own files define is not known, so they are empty. */
export const SOURCED_FILES: Readonly<Record<string, string>> = {
  '/etc/script/lib/command.sh': '',
  '/etc/script/lib/apkg_path.sh': '',
  '/etc/profile': '',
  '/lib/lsb/init-functions': [
    ...LOG_FUNCTIONS.split(' ').map((name) => `log_${name}_msg() { echo "$@"; }`),
    'log_end_msg() { return "${1:-0}"; }',
    '',
  ].join('\n'),
};
