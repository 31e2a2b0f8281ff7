// The addresses that are never reached, whatever name leads to them.
import { lookup } from 'node:dns/promises';
import { BlockList, isIP } from 'node:net';
import { codeOf } from '../../support/errors';
import { Unanswered } from './request';

function blockOf(family: 'ipv4' | 'ipv6', subnets: string): BlockList {
  const block = new BlockList();
  for (const [network = '', length] of subnets.split(/\s+/).map((subnet) => subnet.split('/'))) {
    block.addSubnet(network, Number(length), family);
  }
  return block;
}

/** The ranges for special purposes, and the address at which Azure, and so a hosted runner, has its own services. */
const SPECIAL_V4 = blockOf(
  'ipv4',
  `0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.0.2.0/24 192.88.99.0/24
  192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3 168.63.129.16/32`,
);
const GLOBAL_V6 = blockOf('ipv6', '2000::/3');
/** The first and the third can wrap any IPv4 address. */
const SPECIAL_V6 = blockOf('ipv6', '2001::/23 2001:db8::/32 2002::/16 3fff::/20');

export function isPublicAddress(address: string): boolean {
  if (isIP(address) === 4) return !SPECIAL_V4.check(address, 'ipv4');
  return isIP(address) === 6 && GLOBAL_V6.check(address, 'ipv6') && !SPECIAL_V6.check(address, 'ipv6');
}

/** The address to connect to, of those that a name has. One that is not public spoils them all. */
export function publicAddressOf(name: string, addresses: readonly string[]): string {
  const barred = addresses.find((address) => !isPublicAddress(address));
  if (barred) throw new Unanswered(`${name} leads to ${barred}, which is no public address, and is never reached.`);
  const chosen = addresses.find((address) => isIP(address) === 4) ?? addresses[0];
  if (chosen === undefined) throw new Unanswered(`This machine finds no address for ${name}.`);
  return chosen;
}

/** Gives an address and no name, so that no second lookup can lead elsewhere. */
export type Resolver = (name: string, port: number) => Promise<{ readonly host: string; readonly port: number }>;

export const resolvePublic: Resolver = async (name, port) => {
  // The last dot keeps this machine's search domains out of it.
  const found = await lookup(`${name}.`, { all: true }).catch((error: unknown) => {
    throw new Unanswered(`This machine finds no address for ${name} (${codeOf(error) ?? 'no answer'}).`);
  });
  const addresses = found.map(({ address }) => address);
  return { host: publicAddressOf(name, addresses), port };
};
