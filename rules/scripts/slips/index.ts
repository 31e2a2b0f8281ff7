import type { Rule } from '../../../src/lint/rule';
import { brokenContinuation } from './broken-continuation';
import { quotedWildcard } from './quoted-wildcard';
import { stderrRedirection } from './stderr-redirection';

export const SLIP_RULES: readonly Rule[] = [brokenContinuation, stderrRedirection, quotedWildcard];
