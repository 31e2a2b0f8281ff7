import { DOCKER } from '../../adm/apps';
import type { RanCommand } from '../../package/rehearsal-record';
import { nameOf } from '../../support/paths';

/** Whether it runs docker or Compose with one of these words, such as "exec". */
export function isDocker({ words }: RanCommand, verbs: readonly string[]): boolean {
  const start = words.findIndex((word) => DOCKER.programs.includes(nameOf(word)));
  return start >= 0 && words.slice(start + 1).some((word) => verbs.includes(word));
}
