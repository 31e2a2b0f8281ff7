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
