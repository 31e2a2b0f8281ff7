// The cron jobs that a rehearsal saw.
import { CRONTABS_DIR, SAMPLE_NAS } from '../../adm/identity';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import type { Snapshot } from '../../package/rehearsal-record';
import { nameOf, parentOf } from '../../support/paths';
import { optionsOf } from '../shell/commands/table';
import type { JudgedStep } from '../verdict/judge';
import { commandChanging, placeOfCommand } from './steps';

export const ROOT_CRONTAB = `${CRONTABS_DIR}/root`;

/** The jobs of all users, with ADM's own. */
export function cronLines({ files }: Snapshot): string[] {
  const tables = files.filter(({ path }) => parentOf(path) === CRONTABS_DIR && !nameOf(path).includes('.'));
  const untouched = tables.some(({ path }) => path === ROOT_CRONTAB) ? [] : [SAMPLE_NAS.cronLine];
  return [...untouched, ...tables.flatMap(({ text = '' }) => text.split('\n'))].filter((line) =>
    /^\s*[\d*@]/.test(line),
  );
}

/** The command with which a step changes a crontab. */
export function placeOfCronChange(pkg: Package, step: JudgedStep): Place {
  const writes = step.commands.findLast(({ command }) => command.name === 'crontab' && !optionsOf(command).has('-l'));
  return placeOfCommand(pkg, step, writes ?? commandChanging(step, ROOT_CRONTAB));
}
