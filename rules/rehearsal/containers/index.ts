import type { Rule } from '../../../src/lint/rule';
import { containerPassword } from './container-password';
import { leftoverContainer } from './leftover-container';
import { leftoverImage } from './leftover-image';
import { leftoverNetwork } from './leftover-network';
import { lostVolume } from './lost-volume';
import { mountedFile } from './mounted-file';

export const CONTAINER_RULES: readonly Rule[] = [
  mountedFile,
  lostVolume,
  containerPassword,
  leftoverContainer,
  leftoverImage,
  leftoverNetwork,
];
