// How a NAS describes itself. The keys are known, and the values are those of the one that a rehearsal plays.

export const NAS_CONF = '/etc/nas.conf';
export const CRONTABS_DIR = '/usr/builtin/etc/crontabs';

/** Shared folders that ADM makes itself. */
export const DEFAULT_SHARES: readonly string[] = ['Public', 'Web'];

export const SAMPLE_NAS = {
  hostname: 'nas',
  model: 'AS6704T',
  serialNumber: 'AS0000000000000',
  /** Used unless the package asks for a later one. */
  firmware: '4.2.0',
  /** From the range that is set aside for examples. */
  address: '192.0.2.10',
  /** Its name server, and where every name leads. */
  gateway: '192.0.2.1',
  /** Stands for the jobs that ADM and other apps have in root's crontab. */
  cronLine: '0 0 * * * /bin/true # a job of ADM',
} as const;
