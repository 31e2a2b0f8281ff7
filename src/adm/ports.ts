// The ports that ADM's services and well-known apps hold. ASUSTOR's own list could not be consulted.
import type { Severity } from '../support/severity';

export type Protocol = 'tcp' | 'udp';

export type Evidence = 'vendor' | 'community' | 'standard port of an ADM service' | 'inferred' | 'settings';

export interface PortUse {
  readonly ports: readonly number[];
  /** Absent where both are held. */
  readonly protocol?: Protocol;
  /** Completes "Port 22 belongs to …". */
  readonly owner: string;
  /** The package for which it is no collision. */
  readonly package?: RegExp;
  readonly evidence: Evidence;
  readonly severity: Severity;
}

const STANDARD = 'standard port of an ADM service';

export const PORT_USES: readonly PortUse[] = [
  { ports: [8000, 8001], protocol: 'tcp', owner: 'the ADM web interface', evidence: 'vendor', severity: 'error' },
  { ports: [22], protocol: 'tcp', owner: "ADM's SSH service", evidence: 'community', severity: 'error' },
  { ports: [80, 443], protocol: 'tcp', owner: "ADM's web server", evidence: 'community', severity: 'error' },
  { ports: [111, 2049], owner: "ADM's NFS service", evidence: 'community', severity: 'error' },
  { ports: [139, 445], protocol: 'tcp', owner: "ADM's SMB service (Samba)", evidence: 'community', severity: 'error' },
  { ports: [161], protocol: 'udp', owner: "ADM's SNMP service", evidence: 'community', severity: 'error' },
  { ports: [3493], protocol: 'tcp', owner: "ADM's network UPS service", evidence: 'community', severity: 'error' },
  { ports: [9800, 9802], protocol: 'tcp', owner: "ADM's WebDAV service", evidence: 'community', severity: 'error' },
  { ports: [20, 21], protocol: 'tcp', owner: "ADM's FTP service", evidence: STANDARD, severity: 'error' },
  { ports: [137, 138], protocol: 'udp', owner: "ADM's NetBIOS service", evidence: STANDARD, severity: 'error' },
  { ports: [548], protocol: 'tcp', owner: "ADM's AFP service", evidence: STANDARD, severity: 'error' },
  { ports: [631], protocol: 'tcp', owner: "ADM's printing service", evidence: STANDARD, severity: 'error' },
  { ports: [873], protocol: 'tcp', owner: "ADM's rsync service", evidence: STANDARD, severity: 'error' },
  { ports: [3260], protocol: 'tcp', owner: "ADM's iSCSI service", evidence: STANDARD, severity: 'error' },
  { ports: [68], protocol: 'udp', owner: "ADM's DHCP client", evidence: 'inferred', severity: 'warning' },
  { ports: [3240], protocol: 'tcp', owner: "ADM's USB/IP service", evidence: 'inferred', severity: 'warning' },
  {
    ports: [8200],
    protocol: 'tcp',
    owner: 'the UPnP media server',
    package: /upnp|minidlna/i,
    evidence: 'inferred',
    severity: 'warning',
  },
  {
    ports: [9900, 9901, 9902, 9903, 9904],
    owner: 'the app LooksGood',
    package: /^looksgood$/i,
    evidence: 'vendor',
    severity: 'warning',
  },
  {
    ports: [3306],
    protocol: 'tcp',
    owner: 'the app MariaDB',
    package: /^mariadb/i,
    evidence: 'community',
    severity: 'warning',
  },
  {
    ports: [19943, 22283, 28096, 28920, 29443],
    protocol: 'tcp',
    owner: 'an app in App Central',
    evidence: 'community',
    severity: 'warning',
  },
  { ports: [1900], protocol: 'udp', owner: 'SSDP discovery', evidence: 'inferred', severity: 'notice' },
  { ports: [5353], protocol: 'udp', owner: 'mDNS discovery', evidence: 'community', severity: 'notice' },
];
