// The settings that give a container more of the NAS than ports and folders.
import { isKnown } from '../shell/values/value';

interface Privilege {
  /** The first is how it is shown, also where a Compose file gives it. */
  readonly flags: readonly [string, ...string[]];
  /** In a Compose service. */
  readonly key: string;
  /** In the HostConfig of a request to Docker's Engine. */
  readonly field?: string;
  /** The values that grant something. */
  readonly grants: RegExp;
  readonly isSwitch?: boolean;
}

const [ON, HOST, ANY] = [/^(true|yes|on|1|--.*)$/i, /^host$/, /./];

export const PRIVILEGES: readonly Privilege[] = [
  { flags: ['--privileged'], key: 'privileged', field: 'Privileged', grants: ON, isSwitch: true },
  { flags: ['--use-api-socket'], key: 'use_api_socket', grants: ON, isSwitch: true },
  { flags: ['--cap-add'], key: 'cap_add', field: 'CapAdd', grants: ANY },
  { flags: ['--security-opt'], key: 'security_opt', field: 'SecurityOpt', grants: /^(?!no-new-privileges)./ },
  { flags: ['--device'], key: 'devices', field: 'Devices', grants: ANY },
  { flags: ['--device-cgroup-rule'], key: 'device_cgroup_rules', field: 'DeviceCgroupRules', grants: ANY },
  { flags: ['--gpus'], key: 'gpus', grants: ANY },
  { flags: ['--volumes-from'], key: 'volumes_from', field: 'VolumesFrom', grants: ANY },
  { flags: ['--network', '--net'], key: 'network_mode', field: 'NetworkMode', grants: HOST },
  { flags: ['--pid'], key: 'pid', field: 'PidMode', grants: HOST },
  { flags: ['--ipc'], key: 'ipc', field: 'IpcMode', grants: HOST },
  { flags: ['--uts'], key: 'uts', field: 'UTSMode', grants: HOST },
  { flags: ['--userns'], key: 'userns_mode', field: 'UsernsMode', grants: HOST },
  { flags: ['--cgroupns'], key: 'cgroup', field: 'CgroupnsMode', grants: HOST },
];

/** As `docker run` spells it. Undefined where the value grants nothing; one that is not known may. */
export function privilegeText({ flags: [flag], grants, isSwitch }: Privilege, value: string): string | undefined {
  if (!grants.test(value) && isKnown(value.charAt(0))) return undefined;
  if (isSwitch && isKnown(value)) return flag;
  if (flag === '--cap-add') return `${flag}=${value.toUpperCase().replace(/^CAP_/, '')}`;
  return `${flag}=${flag === '--device' ? value.replace(/:.*/s, '') : value}`;
}
