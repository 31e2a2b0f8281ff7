import { UnreadableError } from '../../apk/archive/unreadable';
import { extractApk } from '../../apk/extract';
import { UserError } from '../../support/errors';
import { interruptibly } from '../../support/interrupt';
import { printable } from '../../support/wording';
import { say } from '../output';

export interface ExtractFlags {
  readonly destination: string;
}

export async function extract(path: string, { destination }: ExtractFlags): Promise<void> {
  const { folder, leftOut } = await interruptibly((signal) => extractApk(path, destination, { signal })).catch(
    (error: unknown) => {
      throw error instanceof UnreadableError ? new UserError(`${path}: ${error.message}`) : error;
    },
  );
  for (const name of leftOut) say(`Left out ${name}: a device, a pipe, or the payload's copy of a file in CONTROL.`);
  process.stdout.write(`${printable(folder)}\n`);
}
