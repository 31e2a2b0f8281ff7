import type { Rule } from '../../src/lint/rule';
import { groupName } from './group-name';
import { workingFilesRule } from './working-files';
import { worldWritable } from './world-writable';

export const PERMISSIONS_RULES: readonly Rule[] = [workingFilesRule, groupName, worldWritable];
