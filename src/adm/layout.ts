// The names that ADM looks for in a package.
import { HOOKS } from './life-cycle';

export const CONTROL = 'CONTROL';

export const CONFIG = 'config.json';

const HOOK_PATHS = new Set(HOOKS.map((hook) => `${CONTROL}/${hook}`));

export const CONTROL_NAMES: readonly string[] = [CONFIG, 'icon.png', 'description.txt', 'changelog.txt', ...HOOKS];

/** Whether ADM runs the file at this path of a built package. */
export function isHookPath(path: string): boolean {
  return HOOK_PATHS.has(path);
}
