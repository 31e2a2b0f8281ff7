// The users and groups of a NAS.

export interface Account {
  readonly id: number;
  /** Empty for a number that has no known name. */
  readonly name: string;
}

export const ROOT: Account = { id: 0, name: 'root' };
export const ADMIN: Account = { id: 999, name: 'admin' };
/** admin's group. The guide calls it "administrator", which no NAS has. */
export const ADMINISTRATORS: Account = { id: 999, name: 'administrators' };

/** The group of what a user makes. */
export const groupOfUser = (user: string): string => (user === ADMIN.name ? ADMINISTRATORS.name : user);

export const USERS: Account = { id: 100, name: 'users' };

/** Scripts give an account by its name or by its number. */
export const isAccount = (user: string | undefined, ...accounts: readonly Account[]): boolean =>
  accounts.some(({ name, id }) => user === name || user === String(id));
