/** A package with two findings: a comment silences scripts/piped-download, and the settings payload/broken-link. */
export const SILENCING = {
  files: {
    'CONTROL/post-install.sh':
      '#!/bin/sh\n# asustor-apk-disable-next-line scripts/piped-download -- trusted\ncurl https://example.org/setup | sh\n',
    'old/link': { link: 'gone' },
    'asustor-apk.json': JSON.stringify({ ignore: [{ rule: 'payload/broken-link', reason: 'Made later' }] }),
  },
};
