// This machine's useradd and its like, and adduser and its like in terms of them.
import { giveUp, readOptions, selfContained } from './script';

export const ACCOUNT_TOOLS = ['useradd', 'usermod', 'userdel', 'groupadd', 'groupmod', 'groupdel', 'gpasswd'];

/** Whether ADM gives each user a group of its name is not known, so neither answer is held against a hook. */
const BEFORE: Readonly<Record<string, string>> = {
  useradd: `for word; do
  case $last in -G | -[!-]*G | --groups) ;; *) ! cut -d: -f1 /etc/group | grep -qxF -e "$word" || set -- -K USERGROUPS_ENAB=no "$@" ;; esac
  last=$word
done`,
};
const AFTER: Readonly<Record<string, string>> = {
  groupdel: `[ $status != 6 ] || ${giveUp("It removes a group that is gone, and whether ADM's userdel removes a user's own group is not known.", 6)}`,
};

/** These tools open no link, which a NAS's /etc/passwd is. So they get copies, and leave no file of their own. */
export const accountTool = (name: string, path: string): string =>
  selfContained(`${BEFORE[name] ?? ''}
[ "$(id -u)" = 0 ] || exec -a ${name} ${path} "$@"
for file in passwd group; do
  [ ! -L /etc/$file ] || { cp -L /etc/$file /etc/$file.copy && ln /etc/$file /etc/$file.link && mv /etc/$file.copy /etc/$file; }
done
[ -e /etc/shadow ] || { : >/etc/shadow; shadow=/etc/shadow; }
(exec -a ${name} ${path} "$@")
status=$?
for file in passwd group; do
  [ ! -L /etc/$file.link ] || { cmp -s /etc/$file /etc/$file.link || cat /etc/$file >/etc/$file.link; mv /etc/$file.link /etc/$file; }
done
rm -f $shadow /etc/passwd- /etc/group- /etc/shadow- /etc/.pwd.lock
${AFTER[name] ?? ''}
exit $status`);

const unknown = (name: string): string => giveUp(`It gives ${name} an option that the sandbox's ${name} lacks.`);

/** BusyBox's and Debian's exit with 1 where useradd has a status for each cause. */
const run = (command: string): string => `/usr/sbin/${command} || exit 1`;

const JOIN_GROUP = `[ $# != 2 ] || { ${run('usermod -a -G "$2" "$1"')}; exit; }`;

const ADDUSER_OPTIONS = {
  short: 'Dg:G:h:Hk:s:Su:',
  long: 'comment= disabled-login disabled-password empty-password gecos= gid= group home= ingroup= no-create-home quiet shell= skel= system uid=',
};

/** Which adduser a NAS has is not known, so this takes the options of BusyBox's and of Debian's. */
const adduser = `makesHome=-m
${readOptions(
  'adduser',
  ADDUSER_OPTIONS,
  `-D | --disabled-* | --empty-password) hasNoPassword=1 ;;
-S | --system) hasNoPassword=1 system=-r ;;
-H | --no-create-home) makesHome=-M ;;
--group) hasOwnGroup=1 ;;
-g | --gecos | --comment) comment=$2; shift ;;
-G | --ingroup | --gid) group=$2; shift ;;
-h | --home) home=$2; shift ;;
-k | --skel) shift ;;
-s | --shell) shell=$2; shift ;;
-u | --uid) id=$2; shift ;;`,
  unknown('adduser'),
)}
${JOIN_GROUP}
[ "$hasNoPassword" ] || ${giveUp('It lets adduser ask for a password, and what a NAS does then is not known.')}
if [ "$system" ]; then
  : "\${shell:=/bin/false}"
  [ "$hasOwnGroup" ] || : "\${group:=nogroup}"
fi
[ ! -d "$home" ] || makesHome=-M
${run('useradd $system $makesHome ${id:+-u "$id"} ${group:+-g "$group"} ${home:+-d "$home"} ${shell:+-s "$shell"} -c "$comment" "$@"')}`;

const addgroup = `${readOptions(
  'addgroup',
  { short: 'g:S', long: 'gid= quiet system' },
  `-g | --gid) id=$2; shift ;;
-S | --system) system=-r ;;`,
  unknown('addgroup'),
)}
${JOIN_GROUP}
${run('groupadd $system ${id:+-g "$id"} "$@"')}`;

const LEAVE_GROUP = `[ $# != 2 ] || { ${run('gpasswd -d "$1" "$2" >/dev/null')}; exit; }`;

const deluser = `${readOptions('deluser', { short: '', long: 'quiet remove-home system' }, '--remove-home) home=-r ;;', unknown('deluser'))}
${LEAVE_GROUP}
${run('userdel $home "$@"')}`;

const delgroup = `${readOptions('delgroup', { short: '', long: 'quiet system' }, '*) ;;', unknown('delgroup'))}
${LEAVE_GROUP}
${run('groupdel "$@"')}`;

export const ACCOUNT_STAND_INS: Readonly<Record<string, string>> = {
  adduser: selfContained(adduser),
  addgroup: selfContained(addgroup),
  deluser: selfContained(deluser),
  delgroup: selfContained(delgroup),
};
