// The hosts that a user may allow.

const NAME = /^(?=.{1,253}$)([a-z\d_][a-z\d_-]{0,62}\.)*[a-z][a-z\d_-]{0,62}$/;

export const isHostName = (text: string): boolean => NAME.test(text);

/** What is wrong with a host that a user allows, as advice. */
export function hostFault(written: string): string | undefined {
  const name = written.toLowerCase().replace(/^\*\./, '');
  if (isHostName(name) && name.includes('.')) return undefined;
  if (/^([\d.]+|\[?[\da-f]*:[\da-f]*:[\da-f:.]*\]?)$/.test(name)) return "Give a host's name, not its address.";
  const meant = /^(?:\w+:\/\/)?([^/:]+)/.exec(name)?.[1] ?? '';
  return isHostName(meant) && meant.includes('.')
    ? `Give the name alone, as ${meant}. It is reached on ports 80 and 443.`
    : 'Give a name such as pypi.org, or *.example.org for all the names beneath one.';
}

export function isAllowed(name: string, hosts: readonly string[]): boolean {
  const fits = (host: string): boolean => (host.startsWith('*.') ? name.endsWith(host.slice(1)) : name === host);
  return isHostName(name) && hosts.some((host) => fits(host.toLowerCase()));
}
