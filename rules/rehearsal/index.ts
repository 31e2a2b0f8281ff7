import type { Rule } from '../../src/lint/rule';
import { checkFails } from './check-fails';
import { commandFails } from './command-fails';
import { CONTAINER_RULES } from './containers';
import { crontab } from './crontab';
import { hookFails } from './hook-fails';
import { hookHangs } from './hook-hangs';
import { iconPage } from './icon-page';
import { leftover } from './leftover';
import { listensOnReserved, listensOnUnregistered } from './listening';
import { lostData } from './lost-data';
import { newSecret } from './new-secret';
import { notRunning } from './not-running';
import { powerCut } from './power-cut';
import { removedData } from './removed-data';
import { secondStart } from './second-start';
import { stillRunning } from './still-running';
import { unsettled } from './unsettled';
import { observedWorkingFiles } from './working-files';

/** The rules that judge a rehearsal's record, whatever their group. */
export const REHEARSAL_RULES: readonly Rule[] = [
  hookFails,
  hookHangs,
  unsettled,
  commandFails,
  notRunning,
  stillRunning,
  secondStart,
  iconPage,
  powerCut,
  checkFails,
  lostData,
  newSecret,
  crontab,
  leftover,
  removedData,
  ...CONTAINER_RULES,
  listensOnReserved,
  listensOnUnregistered,
  observedWorkingFiles,
];
