import type { Rule } from '../../src/lint/rule';
import { dataDescriptor } from './data-descriptor';
import { escape } from './escape';
import { fileName } from './file-name';
import { formatVersion } from './format-version';
import { hookEncoding } from './hook-encoding';
import { members } from './members';
import { modes } from './modes';
import { owners } from './owners';
import { paxNames } from './pax-names';
import { specialFiles } from './special-files';
import { unreadable } from './unreadable';
import { zip64 } from './zip64';

export const ARCHIVE_RULES: readonly Rule[] = [
  unreadable,
  members,
  formatVersion,
  dataDescriptor,
  zip64,
  paxNames,
  fileName,
  hookEncoding,
  modes,
  owners,
  specialFiles,
  escape,
];
