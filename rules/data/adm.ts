// What ADM gives to an app.
import { compareVersions } from '../../src/analysis/versions';

const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${prefix}${index}`);

export const ADM_VARIABLES: readonly string[] = [
  ...['BASE_DIR', 'REPO_DIR', 'TEMP_DIR'].map((name) => `APKG_${name}`),
  ...['NAME', 'VER', 'INST_VER', 'DIR', 'STATUS'].map((name) => `APKG_PKG_${name}`),
  ...['ARCH', 'KERNEL', 'MODEL', 'FIRMWARE', 'HOSTNAME', 'TIMEZONE'].map((name) => `AS_NAS_${name}`),
  ...['IP1', 'IP2', 'PPPOE', 'WIFI', ...numbered('ADDR_', 8), ...numbered('BOND_', 4)].map(
    (name) => `AS_NAS_INET4_${name}`,
  ),
];

export const STATUSES: readonly string[] = ['install', 'upgrade', 'uninstall', 'switch'];

/** The start orders of apps that others depend on. */
export const START_ORDERS: Readonly<Record<string, number>> = { entware: 52, 'docker-ce': 65 };

/** The glibc of the oldest ADM that a package allows; undefined where that is not known. */
export function glibcOf(firmware: string): string | undefined {
  if (compareVersions(firmware, '2.6') < 0) return '2.13';
  if (compareVersions(firmware, '4') < 0) return '2.22';
  return compareVersions(firmware, '4.3') < 0 ? '2.27' : undefined;
}

/** The processor of a series such as 61xx; undefined for a name of no known form. */
export function processorOfSeries(series: string): string | undefined {
  const digits = /^(?:AS-?)?(\d{1,2})(?:xx|\d\d\w*)?$/i.exec(series)?.[1];
  if (digits === undefined) return undefined;
  if (digits === '2' || digits === '3') return 'i386';
  if (digits === '10') return 'arm';
  if (['11', '12', '33', '40'].includes(digits)) return 'arm64';
  return /^(3[12]|[5-7]\d?)$/.test(digits) ? 'x86-64' : undefined;
}

/** What other systems call each architecture. */
export const ARCHITECTURE_NAMES: Readonly<Record<string, readonly string[]>> = {
  'x86-64': ['x86_64', 'amd64', 'x64', 'x8664'],
  arm64: ['aarch64', 'armv8', 'arm-64', 'arm_64'],
  arm: ['armhf', 'armv7', 'armv7l', 'arm32'],
  i386: ['i686', 'ia32', 'x86'],
  any: ['all', 'noarch'],
};
