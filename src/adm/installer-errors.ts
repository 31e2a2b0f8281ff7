/** The numbers that App Central shows when an install fails. The meanings come from a community client. */
export const INSTALLER_ERRORS: ReadonlyMap<number, string> = new Map([
  [-2, 'Bad config'],
  [-7, 'Illegal port'],
  [-61, 'Bad config'],
  [-75, 'Too many ports'],
  [-154, 'A hook exited with a failure'],
  [-161, 'The icon is missing or corrupt'],
  [-184, 'ADM is too old'],
  [-192, 'Corrupt package'],
  [-318, 'The port is taken'],
  [-319, 'The port is reserved'],
  [-423, 'Wrong architecture'],
  [-424, 'The package is too old'],
]);
