import { SHARES_DIR } from '../../src/adm/folders';
import { isTypoOf } from '../../src/support/typos';

/** The path that was meant, where its top folder is a near miss of /share or of a volume. */
export function meantPath(path: string): string | undefined {
  const [, top = '', rest = ''] = /^(\/[^/]+)(\/.*)?$/s.exec(path) ?? [];
  const isNear = isTypoOf(top, SHARES_DIR) || isTypoOf(top, '/volume1') || /^\/(vol|volumes?)[_-]?\d*$/i.test(top);
  return isNear ? SHARES_DIR + rest : undefined;
}
