// Small scripts in place of ADM's own commands and sourced files, and of cron.
import { APPLETS } from '../../../adm/busybox-options';
import { CRONTABS_DIR } from '../../../adm/identity';
import { giveUp, readOptions, script, selfContained } from './script';

const crontab = `user=$(id -un) folder=${CRONTABS_DIR} action=
${readOptions(
  'crontab',
  APPLETS.crontab?.options['1.31.1'] ?? { short: '' },
  `-u) user=$2; shift ;;
-c) folder=$2; shift ;;
*) action=$action$1 ;;`,
)}
[ "$(id -u)" = 0 ] || ${giveUp('It runs crontab as another user than root, and whether a NAS allows that is not known.')}
_said=$(id "$user" 2>&1) || { echo "crontab: unknown user $user" >&2; exit 1; }
case $action:$# in
  -l:[01]) [ -e "$folder/$user" ] || { echo "crontab: can't open '$user': No such file or directory" >&2; exit 1; }
    cat "$folder/$user" ;;
  -[rd]:[01]) rm -f "$folder/$user" ;;
  -e:[01]) ${giveUp('It edits a crontab with an editor, which the sandbox does not do.')} ;;
  :1) [ "$1" = - ] || [ -r "$1" ] || { echo "crontab: can't open '$1': No such file or directory" >&2; exit 1; }
    umask 077
    cat -- "$1" >"$folder/$user.new" && mv "$folder/$user.new" "$folder/$user" ;;
  *) echo 'Usage: crontab [-c DIR] [-u USER] [-ler]|[FILE]' >&2; exit 1 ;;
esac`;

const INI_LINE = `/^\\[/ { inside = $1 == section } { name = $0; sub(/ *=.*/, "", name) }`;

const confutil = `case $1 in
  -get | -list)
    awk -v section="[$3]" -v key="$4" '${INI_LINE}
      !inside || !/=/ { next }
      key == "" { print; found = 1; next }
      name == key { sub(/^[^=]*= */, ""); value = $0; found = 1 }
      END { if (found && key != "") print value; exit !found }' "$2" 2>/dev/null ||
      ${giveUp('It reads $3 $4 from $2, which a NAS may have and the sandbox has not.')} ;;
  -set)
    touch "$2" 2>/dev/null || ${giveUp('It writes to $2, which a NAS may have and the sandbox has not.')}
    text=$(ROW="$4 = $5" awk -v section="[$3]" -v key="$4" '${INI_LINE}
      !(inside && name == key) { print }
      $1 == section && !found++ { print ENVIRON["ROW"] }
      END { if (!found) print section "\\n" ENVIRON["ROW"] }' "$2") && printf '%s\\n' "$text" >"$2" ;;
  *) ${giveUp("The sandbox's confutil has no $1.")} ;;
esac`;

export const ADM_STAND_INS: Readonly<Record<string, string>> = {
  crontab: selfContained(crontab),
  crond: script(giveUp('It starts crond, and the sandbox runs no cron job.')),
  confutil: selfContained(confutil),
  syslog: script(':'),
  applog: script(':'),
  serviceutil: script(giveUp("It needs ADM's service $1, which the sandbox does not run.")),
  apkg: script(giveUp('It calls apkg, and the sandbox has no App Central.')),
};

export const LIBRARY_CACHE = '/var/run/ld.so.cache';

/** This machine's, but for its list of libraries, which would pass for ADM's. */
export const ldconfig = (path: string): string =>
  script(`case " $* " in
  *' -p '* | *' --print-cache '*) ${giveUp('It asks ldconfig which libraries there are, and which a NAS has is not known.')} ;;
esac
exec ${path} -C ${LIBRARY_CACHE} "$@"`);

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
