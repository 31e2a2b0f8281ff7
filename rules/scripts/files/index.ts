import type { Rule } from '../../../src/lint/rule';
import { bootLink } from './boot-link';
import { missingFile } from './missing-file';
import { missingFolder } from './missing-folder';
import { notExecutable } from './not-executable';
import { payloadAbsent } from './payload-absent';
import { relativePath } from './relative-path';
import { unsetHome } from './unset-home';
import { wrongHome } from './wrong-home';

export const FILE_RULES: readonly Rule[] = [
  payloadAbsent,
  notExecutable,
  wrongHome,
  missingFile,
  missingFolder,
  relativePath,
  unsetHome,
  bootLink,
];
