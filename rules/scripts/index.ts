import type { Rule } from '../../src/lint/rule';
import { bashism } from './bashism';
import { broadKill } from './broad-kill';
import { CONTAINER_RULES } from './containers';
import { dockerDependency } from './docker-dependency';
import { FILE_RULES } from './files';
import { FLOW_RULES } from './flow';
import { foregroundDaemon } from './foreground-daemon';
import { hereDocument } from './here-document';
import { interpreter } from './interpreter';
import { lineEndings } from './line-endings';
import { NEED_RULES } from './needs';
import { pipedDownload } from './piped-download';
import { SLIP_RULES } from './slips';
import { shellSyntax } from './syntax';
import { systemChange } from './system-change';
import { testBrackets } from './test-brackets';
import { unsafeRemoval } from './unsafe-removal';
import { UPGRADE_RULES } from './upgrade';
import { wrongResult } from './wrong-result';

export const SCRIPTS_RULES: readonly Rule[] = [
  shellSyntax,
  hereDocument,
  interpreter,
  bashism,
  wrongResult,
  testBrackets,
  lineEndings,
  ...FILE_RULES,
  ...UPGRADE_RULES,
  ...FLOW_RULES,
  foregroundDaemon,
  broadKill,
  unsafeRemoval,
  systemChange,
  pipedDownload,
  dockerDependency,
  ...SLIP_RULES,
  ...NEED_RULES,
  ...CONTAINER_RULES,
];
