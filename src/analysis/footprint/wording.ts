// How the parts of a footprint name what scripts use.
import { textAt } from '../../package/file-text';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import { isWithin } from '../../support/paths';
import { pathText } from '../home';
import type { Effect, EffectOf } from '../shell/effects';
import { effectsOf, shellOf } from '../shell/life-cycle';
import { isKnown, WILDCARD } from '../shell/values/value';
import type { Evidence } from './item';

/** The effects that a hook leads to. A script that no hook is seen to run may never run. */
export const reached = <Type extends Effect['type']>(
  pkg: Package,
  ...types: readonly [Type, ...Type[]]
): EffectOf<Type>[] => effectsOf(pkg, ...types).filter((effect: Effect) => effect.run.hook !== undefined);

/** Whether enough of a path or an address is known to tell where it leads. */
export const isTelling = (value: string): boolean =>
  value !== '' &&
  isKnown(
    value
      .replaceAll(WILDCARD, '*')
      .replace(/^(\w+:\/)?\//, '')
      .charAt(0),
  );

/** A file of the package from its root, and any other by its full path. */
export function fileName(pkg: Package, path: string): string {
  const world = shellOf(pkg);
  const inside = isWithin(path, world.home) ? path.slice(world.home.length + 1) : world.inPackage(path);
  return inside === undefined || inside === '' ? pathText(pkg, path) : inside;
}

/** A value that is not known is named as the script writes it, so that two of them stay apart. */
export function unknownValue(pkg: Package, at: Place, detail: string): Evidence {
  const [word = ''] = textAt(pkg, at.file).slice(at.start, at.end).trim().split('\n', 1);
  return { kind: 'unknown', what: word.replace(/["']/g, '') || '…', detail, at };
}
