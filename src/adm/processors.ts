import configSchema from '../../rules/data/config.schema.json';

/** The processor of a series such as 61xx; undefined for a name of no known form. */
export function processorOfSeries(series: string): string | undefined {
  const digits = /^(?:AS-?)?(\d{1,2})(?:xx|\d\d\w*)?$/i.exec(series)?.[1];
  if (digits === undefined) return undefined;
  if (digits === '2' || digits === '3') return 'i386';
  if (digits === '10') return 'arm';
  if (['11', '12', '33', '40'].includes(digits)) return 'arm64';
  return /^(3[12]|[5-7]\d?)$/.test(digits) ? 'x86-64' : undefined;
}

/** What other systems call each architecture. */
export const ARCHITECTURE_NAMES: Readonly<Record<string, readonly string[]>> = {
  'x86-64': ['x86_64', 'amd64', 'x64', 'x8664'],
  arm64: ['aarch64', 'armv8', 'arm-64', 'arm_64'],
  arm: ['armhf', 'armv7', 'armv7l', 'arm32'],
  i386: ['i686', 'ia32', 'x86'],
  any: ['all', 'noarch'],
};

export const ARCHITECTURES: readonly string[] = configSchema.properties.general.properties.architecture.enum;
