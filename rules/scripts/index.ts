import type { Rule } from '../../src/lint/rule';
import { bashism } from './bashism';
import { CONTAINER_RULES } from './containers';
import { dockerDependency } from './docker-dependency';
import { foregroundDaemon } from './foreground-daemon';
import { hereDocument } from './here-document';
import { interpreter } from './interpreter';
import { lastTest } from './last-test';
import { lineEndings } from './line-endings';
import { lostState } from './lost-state';
import { NEED_RULES } from './needs';
import { notExecutable } from './not-executable';
import { payloadAbsent } from './payload-absent';
import { pipedDownload } from './piped-download';
import { SLIP_RULES } from './slips';
import { startStopActions } from './start-stop-actions';
import { shellSyntax } from './syntax';
import { systemChange } from './system-change';
import { testBrackets } from './test-brackets';
import { unknownStatus } from './unknown-status';
import { unknownVariable } from './unknown-variable';
import { unsafeRemoval } from './unsafe-removal';
import { unsetHome } from './unset-home';
import { wrongResult } from './wrong-result';

export const SCRIPTS_RULES: readonly Rule[] = [
  shellSyntax,
  hereDocument,
  interpreter,
  bashism,
  wrongResult,
  testBrackets,
  unknownVariable,
  lineEndings,
  notExecutable,
  payloadAbsent,
  unknownStatus,
  startStopActions,
  foregroundDaemon,
  unsetHome,
  lastTest,
  lostState,
  unsafeRemoval,
  systemChange,
  pipedDownload,
  dockerDependency,
  ...SLIP_RULES,
  ...NEED_RULES,
  ...CONTAINER_RULES,
];
