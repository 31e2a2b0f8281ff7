import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkPaths } from '../../src/run/check-paths';
import { checkAndPack } from '../../src/run/pack';
import { APK_NAME, packFolder, snapshot } from '../helpers/apk';
import { scratch, writePackage } from '../helpers/disk';

const LARGE = { 'lib/large': Buffer.alloc(5 * 2 ** 20, 'some text ') };
const large = (files = {}) => writePackage(scratch(), { files: { ...LARGE, ...files } });
const BROKEN = { 'CONTROL/post-install.sh': '#!/bin/sh\nif then\n' };

/** Its check ends only once the first package is compressed, and then goes through `decide`. */
function packAfterDraft(sources: string[], outDir: string, decide = (results) => results, options = {}) {
  let onProgress;
  const compressed = new Promise<void>((resolve) => (onProgress = ({ done, total }) => done === total && resolve()));
  const check = async (onStaged) => {
    const results = await checkPaths(sources, { onStaged });
    await compressed;
    return decide(results);
  };
  return checkAndPack(check, { outDir, failOn: 'error', onProgress, ...options });
}

describe('a large package, compressed while it is checked,', () => {
  it('has the bytes of one that is packed afterwards', async () => {
    const [source, out] = [large(), join(scratch(), 'new/out')];
    const [{ apks }] = await packAfterDraft([source], out);
    expect(readdirSync(join(out, '../..'), { recursive: true })).toHaveLength(3);
    expect(readFileSync(apks[0].path).equals(readFileSync(await packFolder(source)))).toBe(true);
  });

  it('leaves neither a file nor the output folder where it fails', async () => {
    const top = scratch();
    expect(await packAfterDraft([large(BROKEN)], join(top, 'out'))).toMatchObject([{ apks: [] }]);
    expect(snapshot(top)).toEqual({});
  });

  it('leaves an earlier file whole where the check throws', async () => {
    const out = scratch();
    writeFileSync(join(out, APK_NAME), 'earlier');
    await expect(packAfterDraft([large()], out, () => Promise.reject(new Error('stop')))).rejects.toThrow('stop');
    expect(snapshot(out)).toEqual({ [APK_NAME]: 'earlier' });
  });

  it('is not kept after a signal', async () => {
    const [out, controller] = [scratch(), new AbortController()];
    const abort = (results) => (controller.abort(new Error('stop')), results);
    await expect(packAfterDraft([large()], out, abort, { signal: controller.signal })).rejects.toThrow('stop');
    expect(snapshot(out)).toEqual({});
  });

  it('is kept where the caller sets its findings aside', async () => {
    const out = scratch();
    await packAfterDraft([large(BROKEN)], out, (results) => results.map((result) => ({ ...result, findings: [] })));
    expect(readdirSync(out)).toEqual([APK_NAME]);
  });

  it('is kept beside one of the same name that fails, but not beside one that passes', async () => {
    const [out, other] = [scratch(), scratch()];
    await packAfterDraft([large(BROKEN), large()], out);
    expect(readdirSync(out)).toEqual([APK_NAME]);
    await expect(packAfterDraft([large(), large()], other)).rejects.toThrow('would both be packed');
    expect(snapshot(other)).toEqual({});
  });

  it('reports an output folder that cannot be made only where it passes', async () => {
    const file = join(scratch(), 'file');
    writeFileSync(file, '');
    const pack = (source) =>
      checkAndPack((onStaged) => checkPaths([source], { onStaged }), { outDir: join(file, 'out'), failOn: 'error' });
    expect(await pack(large(BROKEN))).toMatchObject([{ apks: [] }]);
    await expect(pack(large())).rejects.toThrow('Cannot make the output folder');
  });
});
