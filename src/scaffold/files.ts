// The files of a new package.
import { SAMPLE_CONTACT } from '../../rules/data/sample-contact';
import { SETTINGS_FILE } from '../settings/settings';
import { drawIcon } from '../support/draw-icon';
import type { AppType } from './app-types';
import { custom } from './custom';
import { docker } from './docker';
import type { App, Template } from './template';
import { webserver } from './webserver';

export interface NewFile {
  readonly path: string;
  readonly content: string | Buffer;
  readonly mode: number;
}

export const WORKFLOW_PATH = '.github/workflows/asustor-apk.yml';

const WORKFLOW = `name: Package

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  package:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      # Lints and rehearses every package in the repository, packs it and uploads the .apk.
      - uses: OWNER/asustor-apk@v1
        with:
          rehearse: true
          # Once there is a release, says what changed since, and rehearses the upgrade from it.
          previous: release
`;

const PRE_INSTALL = `#!/bin/sh
# An upgrade removes the app's home. What is put in APKG_TEMP_DIR is still there for post-install.sh.
if [ -d "$APKG_PKG_DIR/data" ]; then
  cp -a "$APKG_PKG_DIR/data" "$APKG_TEMP_DIR/"
fi
`;

const POST_INSTALL = `#!/bin/sh
if [ -d "$APKG_TEMP_DIR/data" ]; then
  cp -a "$APKG_TEMP_DIR/data" "$APKG_PKG_DIR/" || exit 1
fi

# App Central's review asks for this owner, group and mode on working folders and files.
# Without -R, so that a key that the app keeps in there stays private.
mkdir -p "$APKG_PKG_DIR/data"
chown admin:administrators "$APKG_PKG_DIR/data"
chmod 766 "$APKG_PKG_DIR/data"
`;

const SETTINGS = `{
  "rules": { "rehearsal/unsettled": "error" },
  "rehearsal": { "seed": "test/seed.sh", "check": "test/check.sh" }
}
`;

const SEED = `#!/bin/sh
# A rehearsal runs this once, after the first start. Do here what a user does with the app.
set -e
echo 'Written by a user' >"$APKG_PKG_DIR/data/sample.txt"
`;

function check({ probe }: Template): string {
  return `#!/bin/sh
# A rehearsal runs this after each journey. $1 is install, reboot, upgrade, uninstall or power-cut.
set -e
[ "$1" != uninstall ] || exit 0

# The app works, and still has the user's data.
${probe}
grep -q 'Written by a user' "$APKG_PKG_DIR/data/sample.txt"
`;
}

const TEMPLATES: Readonly<Record<AppType, (app: App) => Template>> = { webserver, custom, docker };

function configJson({ id, title }: App, { depends, desktopApp, register }: Template): string {
  const config = {
    general: {
      package: id,
      name: title,
      version: '0.1.0',
      depends,
      conflicts: [],
      developer: `${title} project`,
      maintainer: `${title} project`,
      ...SAMPLE_CONTACT,
      architecture: 'any',
      firmware: '4.0.0',
    },
    'adm-desktop': { app: desktopApp, privilege: { accessible: 'users', customizable: true } },
    register,
  };
  return `${JSON.stringify(config, null, 2)}\n`;
}

export function newFiles(app: App, type: AppType): NewFile[] {
  const template = TEMPLATES[type](app);
  return Object.entries({
    'CONTROL/config.json': configJson(app, template),
    'CONTROL/icon.png': drawIcon(90),
    'CONTROL/description.txt': `${template.description}\n`,
    'CONTROL/changelog.txt': '0.1.0\n- First release.\n',
    'CONTROL/pre-install.sh': PRE_INSTALL,
    'CONTROL/post-install.sh': POST_INSTALL,
    ...template.files,
    [SETTINGS_FILE]: SETTINGS,
    'test/seed.sh': SEED,
    'test/check.sh': check(template),
    [WORKFLOW_PATH]: WORKFLOW,
  }).map(([path, content]) => ({ path, content, mode: /^bin\/|\.sh$/.test(path) ? 0o755 : 0o644 }));
}
