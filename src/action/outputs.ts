import { generalText } from '../analysis/config/document';
import { countBySeverity } from '../lint/finding';
import type { Package } from '../package/package';
import type { PackageResult } from '../run/result';
import type { Uploads } from './artifacts/upload';
import { filesOf } from './build';
import type { Released } from './release/release';

/** The keys of config.json that asustor-contrib/ga-package-asustor-app has an output for. */
const OLDER_KEYS = [
  'package',
  'name',
  'version',
  'developer',
  'maintainer',
  'email',
  'website',
  'architecture',
  'firmware',
];

const general = (build: Package | undefined, key: string): string => (build && generalText(build, key)) ?? '';

function packageOutput(result: PackageResult, uploads: Uploads, released?: Released): object {
  const { error, warning, notice } = countBySeverity(result.findings);
  const [first] = result.builds;
  return {
    path: result.path,
    package: general(first, 'package'),
    version: general(first, 'version'),
    errors: error,
    warnings: warning,
    notices: notice,
    known: result.known?.length,
    suppressed: result.suppressed || undefined,
    apks: filesOf(result).map(({ path, name, size, sha256, build }) => ({
      path,
      name,
      architecture: general(build, 'architecture'),
      size,
      sha256,
      artifactId: uploads.get(path)?.id,
      artifactUrl: uploads.get(path)?.url,
      downloadUrl: released?.downloads.get(path),
    })),
  };
}

/** Every output. One that has no value in this run is empty. */
export function outputsOf(
  results: readonly PackageResult[],
  uploads: Uploads,
  released?: Released,
): Record<string, string | number> {
  const [file] = results.flatMap(filesOf);
  const upload = file && uploads.get(file.path);
  const build = file?.build ?? results[0]?.builds[0];
  const counts = countBySeverity(results.flatMap(({ findings }) => findings));
  return {
    'apk-path': file?.path ?? '',
    'apk-name': file?.name ?? '',
    sha256: file?.sha256 ?? '',
    'artifact-id': upload?.id ?? '',
    'artifact-url': upload?.url ?? '',
    'release-url': released?.url ?? '',
    'download-url': [...(released?.downloads.values() ?? [])][0] ?? '',
    packages: JSON.stringify(results.map((result) => packageOutput(result, uploads, released))),
    errors: counts.error,
    warnings: counts.warning,
    known: results.flatMap(({ known = [] }) => known).length,
    'apkg-file-name': file?.name ?? '',
    'apkg-file-path': file?.path ?? '',
    ...Object.fromEntries(OLDER_KEYS.map((key) => [`apkg-app-info-general-${key}`, general(build, key)])),
  };
}
