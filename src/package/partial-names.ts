// The names of files and folders that are still being written.

/** Not a secret: it is made with an exclusive flag, so a clash is an error and never an overwrite. */
export function partialName(): string {
  return `.asustor-apk-${process.pid}-${Math.random().toString(36).slice(2)}.partial`;
}

/** A run that was killed, or one that runs beside this, may have left one in the package. */
export function isPartialName(name: string): boolean {
  return name.endsWith('.partial') && name.startsWith('.asustor-apk-');
}
