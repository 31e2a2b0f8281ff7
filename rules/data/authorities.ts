// What the rules rest on. docs/platform.md says how strong each kind of evidence is.

export const guide = (section: string): string => `App Central Developer Guide (ADM 2.6), ${section}`;

export const LATER_GUIDE = 'App Central Developer Guide (ADM 4.2.2)';
export const VENDOR_PACKER = "ASUSTOR's packer, apkg-tools.py";
export const PUBLIC_PACKAGES = 'What public packages do, and faults found in them';
export const OWNERS_REPORTS = 'What owners have reported from their own NAS';
export const BUSYBOX = 'Trials on BusyBox 1.19.3 and 1.31.1, the shells of ADM 2.6 and 4';
export const BUSYBOX_SOURCE = 'The source of BusyBox 1.19.3 and 1.31.1';
export const DOCKER_ENGINE = "The source of Docker's engine, and trials with Compose";
export const SHELL_GRAMMAR = 'POSIX, Shell Command Language; faults found in public packages';
export const OWN_SETTINGS = 'The settings of asustor-apk';
export const CHECKOUT = 'What Git and actions/checkout leave in a working tree';
