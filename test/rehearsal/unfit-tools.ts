// Scripts that imitate the tools of other machines, to be put first on PATH.
import { execFileSync } from 'node:child_process';

export const whereIs = (name: string) =>
  execFileSync('sh', ['-c', 'command -v "$0"', name], { encoding: 'utf8' }).trim();

/** As under AppArmor's profile bwrap-userns-restrict, while `condition` holds. Its options are the first two words. */
export const powerlessBwrap = (condition = 'true', dropped = 'ALL') => `#!/bin/sh
flag=$1 descriptor=$2; shift 2
if ${condition}; then set -- --cap-drop ${dropped} "$@"; fi
exec ${whereIs('bwrap')} "$flag" "$descriptor" "$@"
`;

/** As that of util-linux 2.37, which Ubuntu 22.04 has. */
export const oldUnshare = () => `#!/bin/sh
for word; do
  case $word in --map-auto | --map-users* | --map-groups*) echo "unshare: unrecognized option '$word'" >&2; exit 1 ;; esac
done
exec ${whereIs('unshare')} "$@"
`;
