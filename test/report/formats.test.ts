import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';

it.each([
  ['sarif', '"uri": "apps/notes/CONTROL/config.json"'],
  ['markdown', '| `config/syntax` | `CONTROL/config.json:1`<br>'],
  ['github', '::error title=config/syntax,file=apps/notes/CONTROL/config.json,line=1,'],
])('lint and pack write --format %s, with paths from the workspace', (format, expected) => {
  const workspace = scratch();
  writePackage(join(workspace, 'apps/notes'), { files: { 'CONTROL/config.json': '{]' } });
  for (const command of ['lint', 'pack']) {
    const options = { cwd: join(workspace, 'apps'), env: { GITHUB_WORKSPACE: workspace } };
    expect(cli([command, 'notes', '--format', format], options)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(expected),
    });
  }
});
