/** What `init` writes into config.json for the author to replace. */
export const SAMPLE_CONTACT = { email: 'maintainer@example.org', website: 'https://example.org/' } as const;
