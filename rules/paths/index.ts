import type { Rule } from '../../src/lint/rule';
import { browseRoot } from './browse-root';
import { dataInRam } from './data-in-ram';
import { fixedVolume } from './fixed-volume';
import { outsideHome } from './outside-home';
import { systemMount } from './system-mount';

export const PATHS_RULES: readonly Rule[] = [browseRoot, systemMount, outsideHome, dataInRam, fixedVolume];
