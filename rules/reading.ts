import type { Rule } from '../src/lint/rule';
import { ANALYSIS_RULES } from './analysis';
import { ARCHIVE_RULES } from './archive';
import { CASE_RULES } from './case';
import { CONFIG_RULES } from './config';
import { LAYOUT_RULES } from './layout';
import { PATHS_RULES } from './paths';
import { PAYLOAD_RULES } from './payload';
import { PERMISSIONS_RULES } from './permissions';
import { PORTS_RULES } from './ports';
import { SCRIPTS_RULES } from './scripts';
import { SETTINGS_RULES } from './settings';
import { VERSION_RULES } from './version';

/** The rules that need no rehearsal, which are all that `lint` loads. */
export const READING_RULES: readonly Rule[] = [
  ...LAYOUT_RULES,
  ...CONFIG_RULES,
  ...VERSION_RULES,
  ...PORTS_RULES,
  ...PERMISSIONS_RULES,
  ...PATHS_RULES,
  ...CASE_RULES,
  ...SCRIPTS_RULES,
  ...PAYLOAD_RULES,
  ...ARCHIVE_RULES,
  ...ANALYSIS_RULES,
  ...SETTINGS_RULES,
];
