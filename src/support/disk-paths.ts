// Paths on this machine, with forward slashes as reports and globs have them.
import { isAbsolute, relative, sep } from 'node:path';
import { isWithin } from './paths';

export const slashed = (path: string): string => path.replaceAll(sep, '/');

export const between = (from: string, to: string): string => slashed(relative(from, to));

/** On Windows, the way to another drive is an absolute path. */
export const leadsOut = (way: string): boolean => isWithin(way, '..') || isAbsolute(way);
