import type { Rule } from '../../src/lint/rule';
import { lower } from './lower';
import { sameChangelog } from './same-changelog';
import { sampleContact } from './sample-contact';
import { unchanged } from './unchanged';

export const VERSION_RULES: readonly Rule[] = [lower, unchanged, sameChangelog, sampleContact];
