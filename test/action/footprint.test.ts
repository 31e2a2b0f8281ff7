import { expect, it } from 'vitest';
import { rendered } from '../helpers/markdown';
import { job } from './support/runner';

const HOOK = 'CONTROL/post-install.sh';

it("shows what a package does to a NAS in the summary, with a link to each line and the package's text as text", async () => {
  const script = '#!/bin/sh\n# asustor-apk-disable-next-line paths\ntouch "/etc/<img src=x>|@octocat"\n';
  const { run } = await job({ package: { files: { [HOOK]: script } } });
  const { summary } = await run({ 'upload-artifact': 'false' });
  const { tables, links, tags, textOutsideCode } = rendered(summary);
  expect(tables.flat()).toContainEqual(['path', '/etc/<img src=x>|@octocat written', `${HOOK}:3`]);
  expect(links).toContainEqual(expect.stringMatching(`/blob/\\w+/package/${HOOK}#L3$`));
  expect(tags).not.toContain('img');
  expect(textOutsideCode).not.toContain('@octocat');
});

it('keeps a line of each kind in the summary where one kind has very many', async () => {
  const lines = Array.from({ length: 60 }, (_, index) => `touch /share/Public/${index}`);
  const { run } = await job({ package: { files: { [HOOK]: ['#!/bin/sh', ...lines, '/opt/setup\n'].join('\n') } } });
  const { summary } = await run({ pack: 'false' });
  expect(summary).toMatch(/\| unknown \| `\/opt\/setup` not followed .*\n\nAnd 10 more lines in the log\./);
});
