// The hooks, and when ADM runs them.

/** In the order in which ADM runs them over an app's life. */
export const HOOKS = [
  'pre-install.sh',
  'post-install.sh',
  'start-stop.sh',
  'pre-snapshot-restore.sh',
  'post-snapshot-restore.sh',
  'pre-uninstall.sh',
  'post-uninstall.sh',
] as const;

export type Hook = (typeof HOOKS)[number];

/** If one of these fails, App Central ends the install. */
export const isInstallHook = (hook: Hook): boolean => hook === 'pre-install.sh' || hook === 'post-install.sh';

export type Journey = 'install' | 'reboot' | 'upgrade' | 'uninstall';

/** What ADM itself does between the hooks. */
export const ACTS = {
  'unpack-control': 'ADM unpacks `CONTROL` to a temporary folder, and makes the empty `$APKG_TEMP_DIR`',
  unpack: 'ADM makes the home, and unpacks the payload and `CONTROL` into it',
  register: 'ADM makes the links and shared folders that `register` names',
  'remove-temp': 'ADM removes `$APKG_TEMP_DIR`',
  unregister: 'ADM removes the links that it made',
  'remove-home': 'ADM removes the home, with all that is in it',
  'rebuild-root': 'The NAS boots, and makes its root anew in RAM',
} as const;

export type Act = keyof typeof ACTS;

export interface HookCall {
  readonly hook: Hook;
  /** The argument of start-stop.sh. */
  readonly action?: 'start' | 'stop';
  /** In an upgrade, the script is the installed version's. */
  readonly isOld?: boolean;
}

export type Stage = HookCall | { readonly act: Act };

const START: HookCall = { hook: 'start-stop.sh', action: 'start' };
const STOP: HookCall = { hook: 'start-stop.sh', action: 'stop' };
const PREPARE: readonly Stage[] = [{ act: 'unpack-control' }, { hook: 'pre-install.sh' }];
const SET_UP: readonly Stage[] = [
  { act: 'unpack' },
  { act: 'register' },
  { hook: 'post-install.sh' },
  { act: 'remove-temp' },
  START,
];
const TAKE_DOWN: readonly Stage[] = [{ act: 'unregister' }, { act: 'remove-home' }];

/** The order of the later guide's state diagram. Whether an upgrade runs the old post-uninstall.sh is not known. */
export const JOURNEYS: Readonly<Record<Journey, readonly Stage[]>> = {
  install: [...PREPARE, ...SET_UP],
  reboot: [STOP, { act: 'rebuild-root' }, START],
  upgrade: [{ ...STOP, isOld: true }, ...PREPARE, { hook: 'pre-uninstall.sh', isOld: true }, ...TAKE_DOWN, ...SET_UP],
  uninstall: [STOP, { hook: 'pre-uninstall.sh' }, ...TAKE_DOWN, { hook: 'post-uninstall.sh' }],
};

/** At shutdown, a stop that takes longer is killed. */
export const STOP_SECONDS = 60;

/** What init scripts are commonly asked to do. ADM itself asks for the first two. */
export const ACTIONS: readonly string[] = ['start', 'stop', 'restart', 'reload', 'force-reload', 'status'];

export const STATUSES: readonly string[] = ['install', 'upgrade', 'uninstall', 'switch'];
