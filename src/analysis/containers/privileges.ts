// The settings that give a container more of the NAS than ports and folders.
import { isKnown } from '../shell/values/value';

interface Privilege {
  /** The first is how it is shown, also where a Compose file gives it. */
  readonly flags: readonly [string, ...string[]];
  /** In a Compose service. */
  readonly key: string;
  /** The values that grant something. */
  readonly grants: RegExp;
  readonly isSwitch?: boolean;
}

const [ON, HOST, ANY] = [/^(true|yes|on|1|--.*)$/i, /^host$/, /./];

export const PRIVILEGES: readonly Privilege[] = [
  { flags: ['--privileged'], key: 'privileged', grants: ON, isSwitch: true },
  { flags: ['--use-api-socket'], key: 'use_api_socket', grants: ON, isSwitch: true },
  { flags: ['--cap-add'], key: 'cap_add', grants: ANY },
  { flags: ['--security-opt'], key: 'security_opt', grants: /^(?!no-new-privileges)./ },
  { flags: ['--device'], key: 'devices', grants: ANY },
  { flags: ['--device-cgroup-rule'], key: 'device_cgroup_rules', grants: ANY },
  { flags: ['--gpus'], key: 'gpus', grants: ANY },
  { flags: ['--volumes-from'], key: 'volumes_from', grants: ANY },
  { flags: ['--network', '--net'], key: 'network_mode', grants: HOST },
  { flags: ['--pid'], key: 'pid', grants: HOST },
  { flags: ['--ipc'], key: 'ipc', grants: HOST },
  { flags: ['--uts'], key: 'uts', grants: HOST },
  { flags: ['--userns'], key: 'userns_mode', grants: HOST },
  { flags: ['--cgroupns'], key: 'cgroup', grants: HOST },
];

/** As `docker run` spells it. Undefined where the value grants nothing; one that is not known may. */
export function privilegeText({ flags: [flag], grants, isSwitch }: Privilege, value: string): string | undefined {
  if (!grants.test(value) && isKnown(value.charAt(0))) return undefined;
  if (isSwitch && isKnown(value)) return flag;
  return `${flag}=${flag === '--device' ? value.replace(/:.*/s, '') : value}`;
}
