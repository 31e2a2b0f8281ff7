/** A fault in what the user gave. Its message is one line, shown as it is and with no stack trace. */
export class UserError extends Error {}

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EEXIST: 'a file of that name is in the way',
  EFBIG: 'the file is larger than the disk allows',
  EISDIR: 'it is a folder',
  ELOOP: 'it is a soft link that cannot be followed',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
};

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function reasonOf(error: unknown): string {
  return SYSTEM_REASONS[codeOf(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

/** Turns a failed system call into "Cannot read x: permission denied.", where `doing` is "read x". */
export function cannot(doing: string, error: unknown): UserError {
  return error instanceof UserError ? error : new UserError(`Cannot ${doing}: ${reasonOf(error)}.`, { cause: error });
}

export function attempt<T>(doing: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw cannot(doing, error);
  }
}

/** The one line that a user is shown for an error that stops the work. */
export function failureOf(error: unknown): string {
  return error instanceof UserError ? error.message : `Internal error, please report it: ${reasonOf(error)}`;
}

/** For work whose failure is an answer, such as "this is no gzip". */
export function unlessItFails<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
