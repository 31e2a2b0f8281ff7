import type { Rule } from '../../../src/lint/rule';
import { failingAction } from './failing-action';
import { invertedTest } from './inverted-test';
import { lastTest } from './last-test';
import { misspeltAction } from './misspelt-action';
import { startStopActions } from './start-stop-actions';
import { statusUnderE } from './status-under-e';
import { unknownStatus } from './unknown-status';
import { unknownVariable } from './unknown-variable';
import { unsetVariable } from './unset-variable';

export const FLOW_RULES: readonly Rule[] = [
  unknownVariable,
  unsetVariable,
  unknownStatus,
  startStopActions,
  misspeltAction,
  failingAction,
  lastTest,
  statusUnderE,
  invertedTest,
];
