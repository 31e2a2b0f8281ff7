import type { Rule } from '../../src/lint/rule';
import { iconFormat } from './icon-format';
import { iconSize } from './icon-size';
import { missingConfig } from './missing-config';
import { missingIcon } from './missing-icon';
import { missingWww } from './missing-www';
import { noPackage } from './no-package';
import { notAFile } from './not-a-file';
import { textFile } from './text-file';
import { unknownHook } from './unknown-hook';

export const LAYOUT_RULES: readonly Rule[] = [
  noPackage,
  missingConfig,
  notAFile,
  missingIcon,
  iconFormat,
  iconSize,
  textFile,
  unknownHook,
  missingWww,
];
