// This machine's docker client and Compose, laid out as the app docker-ce lays out its own on a NAS.
import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, isAbsolute, join } from 'node:path';
import { headOnDisk } from '../../package/folder';
import { isElf } from '../../support/signatures';
import { OLD_COMPOSE_SIGNAL } from './api/system';
import type { LentFile } from './types';

const CLIENT = '/usr/local/bin/docker';
const COMPOSE = '/usr/local/bin/docker-compose';
const PLUGIN = '/usr/local/lib/docker/cli-plugins/docker-compose';
const PYTHON = '/usr/libexec/docker/python3';
const OLD_COMPOSE = '/usr/libexec/docker/compose-1';

const HOST_PYTHON = '/usr/bin/python3';
const PLUGIN_FOLDERS = ['/usr/local/lib', '/usr/local/libexec', '/usr/lib', '/usr/libexec'].map(
  (folder) => `${folder}/docker/cli-plugins`,
);

/** From version 29 the client prints other columns, where hooks cut the id out of the third. */
const SETTINGS: LentFile = { path: '/root/.docker/config.json', text: '{ "imagesFormat": "table" }\n' };

/** Makes `docker compose` of any `docker-compose`. The client passes its own options first. */
const PLUGIN_SCRIPT = `#!/bin/sh
if [ "$1" = docker-cli-plugin-metadata ]; then
  echo '{ "SchemaVersion": "0.1.0", "Vendor": "Docker Inc.", "ShortDescription": "Docker Compose" }'
  exit
fi
while [ $# -gt 1 ] && [ "$1" != compose ]; do shift; done
shift
unset DOCKER_CLI_PLUGIN_ORIGINAL_CLI_COMMAND
exec ${COMPOSE} "$@"
`;

/** Compose 1 refuses keys and options that a NAS's Compose may take, so it tells the stand-in of each such refusal. */
const OLD_COMPOSE_SCRIPT = `#!/bin/sh
{ said=$(${PYTHON} -I ${OLD_COMPOSE} "$@" 2>&1 >&3); status=$?; } 3>&1
[ -z "$said" ] || printf '%s\\n' "$said" >&2
case $status:$said in
0:* | *FileNotFoundError*) ;;
*invalid* | *Invalid* | *nsupported* | *Usage:* | *'No such command'* | *Traceback* | *yaml.* | *'"host" network_mode'* | *"find env file"*)
  ${CLIENT} plugin inspect ${OLD_COMPOSE_SIGNAL} >/dev/null 2>&1 ;;
esac
exit $status
`;

/** Empty where there is no client. Nothing is run to find out. */
export function dockerFiles(folders = searchedFolders()): LentFile[] {
  const client = programsNamed('docker', folders).find(({ head }) => isElf(head));
  if (client === undefined) return [];
  return [{ path: CLIENT, hostPath: client.hostPath }, SETTINGS, ...composeFiles(folders)];
}

function composeFiles(folders: readonly string[]): LentFile[] {
  const candidates = programsNamed('docker-compose', folders);
  const plugin = { path: PLUGIN, text: PLUGIN_SCRIPT };
  const current = candidates.find(({ head }) => isElf(head));
  if (current) return [{ path: COMPOSE, hostPath: current.hostPath }, plugin];
  const old = candidates.find(({ head }) => head.toString('latin1').startsWith(`#!${HOST_PYTHON}\n`));
  if (old === undefined) return [];
  return [
    { path: COMPOSE, text: OLD_COMPOSE_SCRIPT },
    { path: OLD_COMPOSE, hostPath: old.hostPath },
    { path: PYTHON, hostPath: HOST_PYTHON },
    plugin,
  ];
}

function searchedFolders(): string[] {
  const onPath = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  return [join(homedir(), '.docker/cli-plugins'), ...PLUGIN_FOLDERS, ...onPath];
}

/** A link to another program, as snap and podman leave, would not work in the sandbox. */
function programsNamed(name: string, folders: readonly string[]): { hostPath: string; head: Buffer }[] {
  return folders.flatMap((folder) => {
    try {
      const hostPath = realpathSync(join(folder, name));
      return basename(hostPath).startsWith(name) ? [{ hostPath, head: headOnDisk(hostPath, 64) }] : [];
    } catch {
      return [];
    }
  });
}
