// The apps that other apps depend on.

export interface App {
  /** Its name in general.depends. */
  readonly package: string;
  /** The other packages that serve as well. */
  readonly alike?: RegExp;
  /** The programs that it brings, none of which ADM has. */
  readonly programs: readonly string[];
  /** Where it puts them, if that is not on the PATH. */
  readonly folder?: string;
  /** Absent where it is not known. */
  readonly startOrder?: number;
}

export const ENTWARE: App = {
  package: 'entware',
  alike: /entware|optware/,
  programs: ['opkg', 'bash', 'jq'],
  folder: '/opt/bin',
  startOrder: 52,
};

export const DOCKER: App = {
  package: 'docker-ce',
  alike: /^docker$/,
  programs: ['docker', 'docker-compose'],
  startOrder: 65,
};

export const APPS: readonly App[] = [
  ENTWARE,
  DOCKER,
  { package: 'git', programs: ['git'] },
  { package: 'python', alike: /python/, programs: ['python', 'python2', 'python2.7', 'pip'] },
  { package: 'python3', alike: /python-?3/, programs: ['python3', 'pip3'] },
  { package: 'jre', alike: /java|jre|jdk/, programs: ['java'] },
  { package: 'mono', alike: /^mono/, programs: ['mono'] },
];

/** The app that a program comes from; undefined for one that ADM has, or may have. */
export function appBringing(program: string): App | undefined {
  const name = program.replace(/^(python3|pip3)\.\d+$/, '$1');
  return APPS.find(({ programs }) => programs.includes(name));
}

/** Whether the package of this name, in lower case, is the app or serves as well. */
export const servesAs = (app: App, name: string): boolean => name === app.package || app.alike?.test(name) === true;

/** Whether a path is in the folders of Entware's programs and start-up scripts. */
export const isEntwarePath = (path: string): boolean => /^\/opt\/(s?bin|etc\/init\.d)\/[^/]+$/.test(path);
