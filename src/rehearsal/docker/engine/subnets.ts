// The address ranges of networks.
import { BlockList, isIP } from 'node:net';

export interface Subnet {
  readonly address: string;
  readonly bits: number;
  readonly family: 'ipv4' | 'ipv6';
}

/** Undefined for text that is not such as "10.9.0.0/24". */
export function parseSubnet(text: string): Subnet | undefined {
  const [, address = '', bits] = /^([^/%]+)\/(\d{1,3})$/.exec(text) ?? [];
  const version = isIP(address);
  if (version === 0 || Number(bits) > (version === 4 ? 32 : 128)) return undefined;
  return { address, bits: Number(bits), family: version === 4 ? 'ipv4' : 'ipv6' };
}

export function contains({ address, bits, family }: Subnet, candidate: string): boolean {
  const list = new BlockList();
  list.addSubnet(address, bits, family);
  return isIP(candidate) === (family === 'ipv4' ? 4 : 6) && list.check(candidate, family);
}

export const overlap = (a: Subnet, b: Subnet): boolean => contains(a, b.address) || contains(b, a.address);

/** Of an IPv4 subnet. A number past its end starts again. */
export function nthAddress({ address, bits }: Subnet, number: number): string {
  const size = 2 ** (32 - bits);
  const given = address.split('.').reduce((sum, byte) => sum * 256 + Number(byte), 0);
  const wanted = given - (given % size) + (number % size);
  return [24, 16, 8, 0].map((shift) => (wanted >>> shift) & 255).join('.');
}
