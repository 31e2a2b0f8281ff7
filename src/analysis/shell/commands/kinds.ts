// Kinds of command, by what a script can expect of them.
import type { Command } from '../effects';
import type { World } from '../walk/world';

/** They make no file but those that their arguments name. */
const UTILITIES = new Set(
  `[ addgroup adduser apkg applog awk basename cat chgrp chmod chown cmp command confutil cp crontab curl cut date dd
  delgroup deluser df diff dirname dos2unix du echo egrep env exec expr fgrep find fuser getent grep groupadd groupdel
  head hostname id ifconfig insmod install ip iptables kill killall ldconfig ln logger ls lsmod md5sum mkdir mktemp
  modprobe mount mv nc netstat openssl pgrep pidof ping pkill printf ps pwd readlink realpath rm rmdir rsync sed seq
  serviceutil sha256sum sleep sort ss start-stop-daemon stat sync sysctl syslog tail tar tee touch tr truncate type
  umount uname uniq unzip useradd userdel usermod wait wc wget which whoami`.split(/\s+/),
);

const hasWord = ({ args }: Command, pattern: RegExp): boolean => args.some(({ value }) => pattern.test(value));

/** Whether a command that is not followed may make files that its words do not name. */
export function mayMakeAnyFile(command: Command, world: World): boolean {
  const { name, path = '' } = command;
  if (/^docker(-compose)?$/.test(name)) return hasWord(command, /^(run|start|restart|up|exec|cp|deploy)$/);
  return !(UTILITIES.has(name) || /^log_\w+_msg$/.test(name)) || world.inPackage(path) !== undefined;
}

/** Whether a command asks a question, so that its failure is an answer. */
export function isProbe(command: Command): boolean {
  const { name } = command;
  if (name === 'kill' || name === 'killall') return hasWord(command, /^-0$/);
  if (name === 'start-stop-daemon') return hasWord(command, /^(-t|-T|--test|--status)$/);
  if (name === 'docker') return hasWord(command, /^(inspect|info|version)$/);
  return /^([ef]?grep|pidof|pgrep|ps|cmp|diff|which|command|type|ping|nc|getent|mountpoint|fuser)$/.test(name);
}
