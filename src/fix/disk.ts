// The two ways in which `lint --fix` touches a source.
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  lstatSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from '../support/errors';

const temporaryBeside = (path: string): string => join(dirname(path), `.asustor-apk-${process.pid}.tmp`);

/** Goes through a temporary file, so that a failure leaves the old content whole. Owner and mode stay. */
export function replaceContent(path: string, bytes: Buffer): void {
  attempt(`write ${path}`, () => {
    accessSync(path, constants.W_OK);
    const { mode, uid, gid } = lstatSync(path);
    const temporary = temporaryBeside(path);
    try {
      writeFileSync(temporary, bytes, { flag: 'wx', mode: 0o600 });
      if (process.getuid?.() === 0) chownSync(temporary, uid, gid);
      chmodSync(temporary, mode);
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

/** Changes the case of a name. Returns false, and changes nothing, where the new name is taken. */
export function changeCase(path: string, name: string): boolean {
  return attempt(`rename ${path}`, () => {
    // A disk that ignores case says that the new name exists, and may take a direct rename for no change.
    if (readdirSync(dirname(path)).includes(name)) return false;
    const temporary = temporaryBeside(path);
    renameSync(path, temporary);
    try {
      renameSync(temporary, join(dirname(path), name));
    } catch (error) {
      renameSync(temporary, path);
      throw error;
    }
    return true;
  });
}
