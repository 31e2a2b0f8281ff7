// What the rules about a new version share.
import { configNode, generalText, inConfig } from '../../src/analysis/config/document';
import type { Example } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { Place } from '../../src/package/place';
import { scalarText } from '../../src/support/json/node';

interface Succession {
  readonly at: Place;
  readonly version: string;
  readonly earlier: string;
  /** Where this build's version is set, as the end of a sentence. */
  readonly where: string;
}

export function successionOf(pkg: Package): Succession | undefined {
  const node = configNode(pkg, 'general', 'version');
  const [version, earlier] = [scalarText(node), pkg.previous && generalText(pkg.previous.pkg, 'version')];
  if (!node || version === undefined || earlier === undefined) return undefined;
  const where =
    pkg.stamp.version === undefined
      ? 'in config.json'
      : 'in --app-version or the version input, which replaces this one';
  return { at: inConfig(pkg, node), version: version.trim(), earlier: earlier.trim(), where };
}

export const withVersion = (version: string): Example => ({ config: { general: { version } } });

/** Version 1.1.0, with a changelog of its own. */
export const OLDER: Example = { ...withVersion('1.1.0'), files: { 'CONTROL/changelog.txt': 'Adds search.\n' } };
