// The accounts of the NAS, and the settings that this machine's su and useradd need in order to work with them.
import { ADMIN, ADMINISTRATORS, ROOT, USERS } from '../../adm/accounts';
import { PATH_FOLDERS } from '../../adm/commands';
import { LINKS } from '../../adm/folders';

export const PASSWD_FILE = LINKS['/etc/passwd'] ?? '/etc/passwd';
export const GROUP_FILE = '/usr/etc/group';

const NOBODY = 65534;
const GROUPS = [ROOT, USERS, ADMINISTRATORS, { name: 'nogroup', id: NOBODY }];
const LOGIN_PATH = PATH_FOLDERS.join(':');

const ROWS: Readonly<Record<string, readonly string[]>> = {
  [PASSWD_FILE]: [
    `${ROOT.name}:x:${ROOT.id}:${ROOT.id}::/root:/bin/sh`,
    `${ADMIN.name}:x:${ADMIN.id}:${ADMINISTRATORS.id}::/home/${ADMIN.name}:/bin/sh`,
    `nobody:x:${NOBODY}:${NOBODY}::/:/bin/false`,
  ],
  [GROUP_FILE]: GROUPS.map(({ name, id }) => `${name}:x:${id}:`),
  '/etc/login.defs': [`ENV_PATH PATH=${LOGIN_PATH}`, `ENV_SUPATH PATH=${LOGIN_PATH}`, 'USERGROUPS_ENAB yes'],
  '/etc/default/useradd': ['SHELL=/bin/sh'],
  // No account has a password, and only root can change its user.
  '/etc/pam.d/other': ['auth', 'account', 'password', 'session'].map((kind) => `${kind} required pam_permit.so`),
};

export const ACCOUNT_FILES: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(ROWS).map(([path, rows]) => [path, `${rows.join('\n')}\n`]),
);
