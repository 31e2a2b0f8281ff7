// The environment that a hook starts with.
import { machine, release } from 'node:os';
import { PATH_FOLDERS } from '../../adm/commands';
import { APPS_DIR, BASE_DIR, TEMP_DIR } from '../../adm/folders';
import { SAMPLE_NAS } from '../../adm/identity';
import { ARCHITECTURE_NAMES } from '../../adm/processors';
import { generalText } from '../../analysis/config/document';
import { firmwareOf } from '../../analysis/config/values';
import { homeOf } from '../../analysis/home';
import type { Package } from '../../package/package';
import { compareVersions } from '../../support/versions';

export type Variables = Readonly<Record<string, string>>;

/** As config.json spells it. */
export const hostProcessor = (): string =>
  Object.entries(ARCHITECTURE_NAMES).find(([, names]) => names.includes(machine()))?.[0] ?? machine();

export function firmwareFor(pkg: Package): string {
  const asked = firmwareOf(pkg) ?? '0';
  return compareVersions(asked, SAMPLE_NAS.firmware) > 0 ? asked : SAMPLE_NAS.firmware;
}

export const BOOT_VARIABLES: Variables = { PATH: PATH_FOLDERS.join(':'), HOME: '/root', USER: 'root' };

export function appCentralVariables(pkg: Package, status: string, installed: Package | undefined): Variables {
  return {
    ...BOOT_VARIABLES,
    APKG_BASE_DIR: BASE_DIR,
    APKG_REPO_DIR: APPS_DIR,
    APKG_TEMP_DIR: TEMP_DIR,
    APKG_PKG_DIR: homeOf(pkg),
    APKG_PKG_NAME: generalText(pkg, 'package') ?? '',
    APKG_PKG_VER: generalText(pkg, 'version') ?? '',
    APKG_PKG_INST_VER: (installed && generalText(installed, 'version')) ?? '',
    APKG_PKG_STATUS: status,
    AS_NAS_ARCH: machine(),
    AS_NAS_KERNEL: release(),
    AS_NAS_MODEL: SAMPLE_NAS.model,
    AS_NAS_FIRMWARE: firmwareFor(pkg),
    AS_NAS_HOSTNAME: SAMPLE_NAS.hostname,
    AS_NAS_TIMEZONE: 'UTC',
    AS_NAS_INET4_IP1: SAMPLE_NAS.address,
    AS_NAS_INET4_ADDR_0: SAMPLE_NAS.address,
  };
}
