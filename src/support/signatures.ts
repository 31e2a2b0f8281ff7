// What a file's first bytes say of it.
import { utf16Of } from './text';

export function isElf(head: Buffer): boolean {
  return head.length >= 20 && head.readUInt32BE(0) === 0x7f454c46;
}

export function looksLikeText(head: Buffer): boolean {
  return !head.includes(0) || utf16Of(head) !== undefined;
}
