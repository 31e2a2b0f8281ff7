import { expect, it } from 'vitest';
import { isPrerelease, latestAfter, namesVersion } from '../../src/action/release/tags';

it.each(['v2.0.0-rc1', '2.0RC2', 'v1.71.0-pre', '1.0.0-alpha.3', '1.0_beta', 'v3-preview', '1.0-prerelease', 'beta'])(
  '%s is a pre-release',
  (tag) => expect(isPrerelease(tag)).toBe(true),
);

it.each(['2.6.13-o1', '3.6a-1', 'v5.5.0.r01', 'rclone-1.6', 'wordpress-6.1', 'v1.0-src', '1.0-prebuilt', 'nightly'])(
  '%s is no pre-release',
  (tag) => expect(isPrerelease(tag)).toBe(false),
);

it.each([
  ['v1.2.0', '1.2.0', true],
  ['V1.2', '1.2.0', true],
  ['apps/s3fs/v1.2.0', '1.2.0', true],
  ['v1.2.0', '1.2.0.r01', true],
  ['2.4.62-r2', '2.4.62.r02', true],
  ['v2.3.1-r2__with-upnp', '2.3.1-r2', true],
  ['v2.0.0-RC1', '2.0.0.rc1', true],
  ['1_9_2', '1.9.2', true],
  ['nightly', '1.2.0', true],
  ['build-2026-12-01', '1.2.0', true],
  ['v1', '1.2.0', true],
  ['v2', '1.2.0', false],
  ['v1.2.1', '1.2.0', false],
  ['v11.2.0', '1.2.0', false],
  ['2.4.62-r20', '2.4.62-r2', false],
  ['v2.0.0-rc1', '2.0.0', false],
  ['v2.0.0', '2.0.0-rc1', false],
  ['v1.2.0', 'main', false],
])('the tag %s suits the version %s: %s', (tag, version, expected) => {
  expect(namesVersion(tag, version)).toBe(expected);
});

it.each([
  ['v1.10.0', 'v1.9.0', 'true'],
  ['1.9.1', 'v1.10.0', 'false'],
  ['2.4.62-r20', '2.4.62-r7', 'true'],
  ['v2.0.0', 'v2.0.0-rc1', 'true'],
  ['notes-1.0', 'notes-2.0', 'false'],
  ['notes-1.0', 'gitea-1.25', 'legacy'],
  ['nightly', 'v1.0', 'legacy'],
  ['v1.0', undefined, 'legacy'],
])('%s after %s has make_latest %s', (tag, latest, expected) => {
  expect(latestAfter(tag, latest)).toBe(expected);
});
