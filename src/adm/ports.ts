// The ports that ADM's services and well-known apps hold. ASUSTOR's own list could not be consulted.
import type { Severity } from '../support/severity';

export type Protocol = 'tcp' | 'udp';

export type Evidence =
  'vendor' | "ADM's own API replies" | 'community' | 'standard port of an ADM service' | 'inferred' | 'settings';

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

/** Where the ADM web interface and ADM's web server answer. */
export const WEB_PORTS: readonly number[] = [80, 443, 8000, 8001];

const STANDARD = 'standard port of an ADM service';
const API = "ADM's own API replies";

/** The TCP ports of an app in App Central. */
const app = (name: string, pattern: RegExp, ...ports: readonly number[]): PortUse => ({
  ports,
  protocol: 'tcp',
  owner: `the app ${name}`,
  package: pattern,
  evidence: 'community',
  severity: 'warning',
});

export const PORT_USES: readonly PortUse[] = [
  { ports: [8000, 8001], protocol: 'tcp', owner: 'the ADM web interface', evidence: 'vendor', severity: 'error' },
  { ports: [22], protocol: 'tcp', owner: "ADM's SSH service", evidence: API, severity: 'error' },
  { ports: [80, 443], protocol: 'tcp', owner: "ADM's web server", evidence: 'community', severity: 'error' },
  { ports: [111, 2049], owner: "ADM's NFS service", evidence: 'community', severity: 'error' },
  { ports: [139, 445], protocol: 'tcp', owner: "ADM's SMB service (Samba)", evidence: 'community', severity: 'error' },
  { ports: [161], protocol: 'udp', owner: "ADM's SNMP service", evidence: 'community', severity: 'error' },
  { ports: [3493], protocol: 'tcp', owner: "ADM's network UPS service", evidence: 'community', severity: 'error' },
  { ports: [9800], protocol: 'tcp', owner: "ADM's WebDAV service", evidence: API, severity: 'error' },
  { ports: [9802], protocol: 'tcp', owner: "ADM's WebDAV service", evidence: 'community', severity: 'error' },
  { ports: [21], protocol: 'tcp', owner: "ADM's FTP service", evidence: API, severity: 'error' },
  { ports: [20], protocol: 'tcp', owner: "ADM's FTP service", evidence: STANDARD, severity: 'error' },
  { ports: [137, 138], protocol: 'udp', owner: "ADM's NetBIOS service", evidence: STANDARD, severity: 'error' },
  { ports: [69], protocol: 'udp', owner: "ADM's TFTP service", evidence: STANDARD, severity: 'error' },
  { ports: [548], protocol: 'tcp', owner: "ADM's AFP service", evidence: STANDARD, severity: 'error' },
  { ports: [631], protocol: 'tcp', owner: "ADM's printing service", evidence: STANDARD, severity: 'error' },
  { ports: [873], protocol: 'tcp', owner: "ADM's rsync service", evidence: API, severity: 'error' },
  { ports: [3260], protocol: 'tcp', owner: "ADM's iSCSI service", evidence: STANDARD, severity: 'error' },
  { ports: [67], protocol: 'udp', owner: "ADM's DHCP server", evidence: 'inferred', severity: 'warning' },
  { ports: [68], protocol: 'udp', owner: "ADM's DHCP client", evidence: 'inferred', severity: 'warning' },
  { ports: [3240], protocol: 'tcp', owner: "ADM's USB/IP service", evidence: 'inferred', severity: 'warning' },
  { ports: [8888], protocol: 'tcp', owner: 'ADM\'s "ACC" service', evidence: 'community', severity: 'warning' },
  { ports: [2222], protocol: 'tcp', owner: "ADM's SFTP service", evidence: 'inferred', severity: 'notice' },
  { ...app('UPnP', /upnp|minidlna/i, 8200), owner: 'the UPnP media server', evidence: 'inferred' },
  { ...app('LooksGood', /^looksgood$/i, 9900, 9901, 9902, 9903, 9904), protocol: undefined, evidence: 'vendor' },
  app('MariaDB', /^mariadb/i, 3306),
  app('Transmission', /transmission/i, 9091),
  app('Portainer', /portainer/i, 19943),
  app('Immich', /immich/i, 22283),
  app('Jellyfin', /jellyfin/i, 28096, 28920),
  app('UniFi', /unifi/i, 29443),
  app('Plex', /(^|[^a-z])plex/i, 32400),
  { ports: [1900], protocol: 'udp', owner: 'SSDP discovery', evidence: 'inferred', severity: 'notice' },
  { ports: [5353], protocol: 'udp', owner: 'mDNS discovery', evidence: 'community', severity: 'notice' },
];
