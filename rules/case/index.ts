import type { Rule } from '../../src/lint/rule';
import { controlFileCase } from './control-file';
import { controlFolderCase } from './control-folder';
import { keyCase } from './key';
import { linkCase } from './link';
import { scriptPathCase } from './script-path';
import { twins } from './twins';
import { valueCase } from './value';
import { variableCase } from './variable';
import { webReferenceCase } from './web-reference';
import { wwwCase } from './www';

export const CASE_RULES: readonly Rule[] = [
  controlFolderCase,
  controlFileCase,
  wwwCase,
  keyCase,
  valueCase,
  variableCase,
  scriptPathCase,
  linkCase,
  twins,
  webReferenceCase,
];
