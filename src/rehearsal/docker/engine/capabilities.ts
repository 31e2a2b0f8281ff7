import type { Json } from '../json';
import { Refusal } from '../refusals';

/** As capabilities(7) lists them. */
const CAPABILITIES = new Set(
  `AUDIT_CONTROL AUDIT_READ AUDIT_WRITE BLOCK_SUSPEND BPF CHECKPOINT_RESTORE CHOWN DAC_OVERRIDE DAC_READ_SEARCH FOWNER
  FSETID IPC_LOCK IPC_OWNER KILL LEASE LINUX_IMMUTABLE MAC_ADMIN MAC_OVERRIDE MKNOD NET_ADMIN NET_BIND_SERVICE
  NET_BROADCAST NET_RAW PERFMON SETFCAP SETGID SETPCAP SETUID SYS_ADMIN SYS_BOOT SYS_CHROOT SYS_MODULE SYS_NICE
  SYS_PACCT SYS_PTRACE SYS_RAWIO SYS_RESOURCE SYS_TIME SYS_TTY_CONFIG SYSLOG WAKE_ALARM`.split(/\s+/),
);

export function refuseUnknownCapabilities(hostConfig: Json): void {
  for (const key of ['CapAdd', 'CapDrop']) {
    const names = hostConfig.at(key).texts.map((text) => text.toUpperCase());
    const unknown = names
      .filter((name) => name !== 'ALL')
      .map((name) => name.replace(/^CAP_/, ''))
      .find((name) => !CAPABILITIES.has(name));
    if (unknown !== undefined) throw new Refusal(400, `invalid ${key}: unknown capability: "CAP_${unknown}"`);
  }
}
