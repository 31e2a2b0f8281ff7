// Which hosts a user may allow, and which addresses are never reached, whatever name leads to them.
import { lookup } from 'node:dns/promises';
import { BlockList, isIP } from 'node:net';
import { codeOf } from '../../support/errors';
import { Unanswered } from './request';

const NAME = /^(?=.{1,253}$)([a-z\d_][a-z\d_-]{0,62}\.)*[a-z][a-z\d_-]{0,62}$/;

export const isHostName = (text: string): boolean => NAME.test(text);

/** What is wrong with a host that a user allows, as advice. */
export function hostFault(written: string): string | undefined {
  const name = written.toLowerCase().replace(/^\*\./, '');
  if (isHostName(name) && name.includes('.')) return undefined;
  if (isIP(name.replace(/^\[|\]$/g, ''))) return "Give a host's name, not its address.";
  const meant = /^(?:\w+:\/\/)?([^/:]+)/.exec(name)?.[1] ?? '';
  return isHostName(meant) && meant.includes('.')
    ? `Give the name alone, as ${meant}. It is reached on ports 80 and 443.`
    : 'Give a name such as pypi.org, or *.example.org for all the names beneath one.';
}

export function isAllowed(name: string, hosts: readonly string[]): boolean {
  const fits = (host: string): boolean => (host.startsWith('*.') ? name.endsWith(host.slice(1)) : name === host);
  return isHostName(name) && hosts.some((host) => fits(host.toLowerCase()));
}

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
