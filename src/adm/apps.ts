// The apps that other apps depend on.

/** The start orders of apps that others depend on. */
export const START_ORDERS: Readonly<Record<string, number>> = { entware: 52, 'docker-ce': 65 };
