import type { Rule } from '../../../src/lint/rule';
import { bootLink } from './boot-link';
import { folderAsFile } from './folder-as-file';
import { missingFile } from './missing-file';
import { missingFolder } from './missing-folder';
import { notExecutable } from './not-executable';
import { payloadAbsent } from './payload-absent';
import { relativePath } from './relative-path';
import { unsetHome } from './unset-home';
import { unwritableFolder } from './unwritable-folder';
import { wrongHome } from './wrong-home';

export const FILE_RULES: readonly Rule[] = [
  payloadAbsent,
  notExecutable,
  wrongHome,
  missingFile,
  missingFolder,
  folderAsFile,
  unwritableFolder,
  relativePath,
  unsetHome,
  bootLink,
];
