// The page that tells a newcomer what a package is, from the facts that the rules judge by.
import schema from '../rules/data/config.schema.json';
import { ACTS, JOURNEYS, STOP_SECONDS, type Hook, type Stage } from '../src/adm/life-cycle';
import { fenced, paragraphs, plain, table } from './markdown';

interface KeySchema {
  readonly description?: string;
  readonly title?: string;
  readonly $ref?: string;
  readonly enum?: readonly unknown[];
  readonly required?: readonly string[];
  readonly properties?: Readonly<Record<string, KeySchema>>;
  readonly items?: KeySchema;
}

const ROOT: KeySchema = schema;
const DEFINITIONS: Readonly<Record<string, KeySchema>> = schema.definitions;

const LAYOUT = `notes/
  CONTROL/            read by App Central; the name is in capitals
    config.json       name, version, ports and desktop icon (required)
    icon.png          90 × 90 pixels (required from ADM 4)
    description.txt   shown in App Central, like changelog.txt
    *.sh              the hooks, all optional
  bin/, www/, …       the payload: any files that you like`;

const USES: Readonly<Record<Hook, string>> = {
  'pre-install.sh': 'Save what an upgrade must keep. On a first install the home is not there yet',
  'post-install.sh': 'Make folders, put saved data back, create containers',
  'start-stop.sh': `Given \`start\`, start the app in the background and exit. Given \`stop\`, end it within ${STOP_SECONDS} seconds`,
  'pre-snapshot-restore.sh': 'Get ready for the volume to be restored from a snapshot',
  'post-snapshot-restore.sh': 'Carry on after that',
  'pre-uninstall.sh': 'Undo what the app did outside its home. An upgrade runs it too',
  'post-uninstall.sh': 'The same, once the home is gone',
};

function stageText(stage: Stage): string {
  if ('act' in stage) return ACTS[stage.act];
  return `**\`${[stage.hook, stage.action].join(' ').trim()}\`**${stage.isOld ? ' of the old version' : ''}`;
}

function journeys(): string[] {
  return Object.entries(JOURNEYS).flatMap(([name, stages]) => [
    `### On ${name}`,
    stages.map((stage, index) => `${index + 1}. ${stageText(stage)}`).join('\n'),
  ]);
}

function valueText(key: KeySchema): string {
  const { title = '', enum: choices, items } = DEFINITIONS[key.$ref?.split('/').at(-1) ?? ''] ?? key;
  const names = (all: readonly unknown[]): string =>
    [...new Set(all.map(String))]
      .filter(Boolean)
      .map((name) => `\`${name}\``)
      .join(', ');
  if (items?.enum) return `an array of ${names(items.enum)}`;
  return choices ? names(choices) : plain(title);
}

function keyRows({ properties = {}, required = [] }: KeySchema, prefix = ''): string[][] {
  return Object.entries(properties).flatMap(([name, key]) => [
    [
      `\`${prefix}${name}\`${required.includes(name) ? ' (required)' : ''}`,
      plain(key.description ?? ''),
      valueText(key),
    ],
    ...keyRows(key, `${prefix}${name}.`),
    ...keyRows(key.items ?? {}, `${prefix}${name}[].`),
  ]);
}

function sections(): string[] {
  return Object.entries(ROOT.properties ?? {})
    .filter(([, { properties }]) => properties)
    .flatMap(([name, section]) => [
      `### \`${name}\``,
      plain(section.description ?? ''),
      table(['Key', 'Meaning', 'Value'], keyRows(section)),
    ]);
}

export function packagePage(): string {
  return paragraphs(
    '# What a package is',
    'ADM is the Linux system of an ASUSTOR NAS, and App Central is its installer. A package is a folder that is packed into [an `.apk` file](apk-format.md). `asustor-apk init notes` makes one that works.',
    '## Layout',
    fenced(LAYOUT),
    "ADM unpacks all of it into the app's **home**, `/usr/local/AppCentral/PACKAGE`. Every name is case-sensitive. An upgrade replaces the home, so a user's data belongs in a shared folder, `/share/NAME`, or must be saved and put back. Most of the NAS's root is in RAM: see [what persists](platform.md).",
    '## Hooks',
    "A hook is a script in `CONTROL` that ADM runs as root, in [BusyBox's shell](busybox.md). An install hook that exits with a failure ends the install with error -154. A hook's working folder is not the package's, so name every file in full.",
    table(
      ['Hook', 'Use it to'],
      Object.entries(USES).map(([hook, use]) => [`\`${hook}\``, use]),
    ),
    table(
      ['Variable', 'Holds'],
      [
        ['`APKG_PKG_DIR`', 'The home. It may be unset at boot, like the others'],
        ['`APKG_PKG_STATUS`', '`install`, `upgrade` or `uninstall`; also `switch`, whose meaning is not known'],
        ['`APKG_TEMP_DIR`', 'An empty folder that lasts from `pre-install.sh` to `post-install.sh`'],
        ['`APKG_PKG_NAME`, `APKG_PKG_VER`', "The package's name and version"],
        ['`AS_NAS_ARCH`, `AS_NAS_MODEL`, …', 'Facts about the NAS'],
      ],
    ),
    ...journeys(),
    '## The keys of `config.json`',
    'They come from [the schema](../rules/data/config.schema.json), which [an editor can use too](settings.md#help-in-an-editor).',
    ...sections(),
  );
}
