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

/** One execution of a script by ADM. */
export interface Run {
  readonly journey: 'install' | 'upgrade' | 'uninstall' | 'other';
  /** Absent for a script in CONTROL that no hook is seen to run. */
  readonly hook?: Hook;
  /** The argument of start-stop.sh, where it is one of these. */
  readonly action?: 'start' | 'stop';
}

export const RUNS: readonly Run[] = [
  { journey: 'install', hook: 'pre-install.sh' },
  { journey: 'install', hook: 'post-install.sh' },
  { journey: 'install', hook: 'start-stop.sh', action: 'start' },
  { journey: 'upgrade', hook: 'start-stop.sh', action: 'stop' },
  { journey: 'upgrade', hook: 'pre-uninstall.sh' },
  { journey: 'upgrade', hook: 'pre-install.sh' },
  { journey: 'upgrade', hook: 'post-install.sh' },
  { journey: 'upgrade', hook: 'start-stop.sh', action: 'start' },
  { journey: 'other', hook: 'start-stop.sh' },
  { journey: 'other', hook: 'pre-snapshot-restore.sh' },
  { journey: 'other', hook: 'post-snapshot-restore.sh' },
  { journey: 'uninstall', hook: 'pre-uninstall.sh' },
  { journey: 'uninstall', hook: 'post-uninstall.sh' },
];

export const STATUSES: readonly string[] = ['install', 'upgrade', 'uninstall', 'switch'];
