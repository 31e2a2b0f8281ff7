// Paths of the NAS that are written with no first slash, and so start from the working folder.
import { DOCKER_SHARE } from '../../adm/folders';
import type { Package } from '../../package/package';
import { distinctBy } from '../../support/collections';
import { registeredShare } from '../config/values';
import type { EffectOf } from '../shell/effects';
import { effectsOf, shellOf } from '../shell/life-cycle';
import { HOOK_CWD, isKnown } from '../shell/values/value';
import { absencesOf } from './absences';
import { isPayloadWhole, isSystemCommandPath } from './payload';

type Named = EffectOf<'use' | 'create' | 'link' | 'attributes' | 'remove'>;

/** No package has these of its own. */
const NAS_ONLY = /^(usr\/(local\/AppCentral|builtin)\/|volume\d+\/|etc\/script\/|dev\/(null|u?random)$)/;

export function lostSlashes(pkg: Package): Named[] {
  const world = shellOf(pkg);
  const absent = new Set(absencesOf(pkg).map(({ need }) => need));
  const isOfNas = (effect: Named): boolean => {
    const { path, arg } = effect;
    const [, share] = /^share\/([^/]+)/.exec(arg.value) ?? [];
    const cwd = path.slice(0, -arg.value.replace(/\/$/, '').length - 1);
    if (!(isKnown(cwd) || cwd === HOOK_CWD) || cwd === '' || !`${path}/`.startsWith(`${cwd}/${arg.value}`))
      return false;
    if (world.entryAt(path) || (effect.type === 'use' && effect.how === 'mention')) return false;
    // Many programs keep their own files in share/NAME, which is in lower case.
    if (share) return /^[A-Z]/.test(share) && (share === DOCKER_SHARE || registeredShare(pkg, share) === share);
    if (NAS_ONLY.test(arg.value)) return true;
    if (effect.type !== 'use' || effect.how !== 'execute' || !isSystemCommandPath(arg.value)) return false;
    const isAbsent = cwd === HOOK_CWD || absent.has(effect);
    return isAbsent && (world.inPackage(path) === undefined || isPayloadWhole(pkg));
  };
  const named = effectsOf(pkg, 'use', 'create', 'link', 'attributes', 'remove');
  const lost = named.filter((effect) => /^[a-z]/.test(effect.arg.value) && isOfNas(effect));
  return distinctBy(lost, ({ arg }) => arg.value);
}
