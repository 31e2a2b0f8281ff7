import { crc32 } from 'node:zlib';
import type { App } from './template';

const LONGEST_ID = 60;

/** No service or app in the table of ports is in this range. */
const PORTS = { first: 28100, count: 800 };

/** Names an app after its folder. The port follows from the name, so that two new apps seldom share one. */
export function appNamed(folderName: string): App {
  const id =
    folderName
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .replace(/[^a-z0-9.]+/g, '-')
      .replace(/^[.-]+/, '')
      .slice(0, LONGEST_ID)
      .replace(/[.-]+$/, '') || 'my-app';
  const words = folderName.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}.+]*/gu) ?? ['My', 'App'];
  const title = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(' ');
  return { id, title, port: PORTS.first + (crc32(id) % PORTS.count) };
}
