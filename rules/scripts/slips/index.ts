import type { Rule } from '../../../src/lint/rule';
import { badComparison } from './bad-comparison';
import { brokenContinuation } from './broken-continuation';
import { notACommand } from './not-a-command';
import { quotedWildcard } from './quoted-wildcard';
import { stderrRedirection } from './stderr-redirection';

export const SLIP_RULES: readonly Rule[] = [
  brokenContinuation,
  stderrRedirection,
  quotedWildcard,
  notACommand,
  badComparison,
];
