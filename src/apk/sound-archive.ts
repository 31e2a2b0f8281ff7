import type { ArchiveFacts } from '../package/archive-facts';
import { FORMAT_VERSION, MEMBERS } from './format';

export const SOUND_ARCHIVE: ArchiveFacts = {
  size: 0,
  members: MEMBERS.map((name) => ({ name, isStored: true, hasDescriptor: false, usesZip64: false })),
  version: `${FORMAT_VERSION}\n`,
  entries: [],
  escapes: [],
  strays: [],
};
