export const APP_TYPES = ['webserver', 'custom', 'docker'] as const;
export type AppType = (typeof APP_TYPES)[number];
