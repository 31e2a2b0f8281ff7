import type { Package } from '../../package/package';
import { generalText } from './document';

export interface Identity {
  readonly package: string;
  readonly version: string;
  readonly architecture: string;
}

/** Whether a value can be a part of a file's name without leading anywhere else. */
export function fitsFileName(value: string | undefined): value is string {
  return value !== undefined && value.trim() !== '' && value.length <= 200 && !/[/\\\p{Cc}]|^\.+$/u.test(value);
}

/** Undefined where the package has no usable name, version or architecture. */
export function identityOf(pkg: Package): Identity | undefined {
  const [name, version, architecture] = ['package', 'version', 'architecture'].map((key) => generalText(pkg, key));
  if (!fitsFileName(name) || !fitsFileName(version) || !fitsFileName(architecture)) return undefined;
  return { package: name, version, architecture };
}

export function apkName(identity: Identity): string {
  return `${identity.package}_${identity.version}_${identity.architecture}.apk`;
}
