// The apps that other apps depend on.

export interface App {
  /** Its name in general.depends. */
  readonly package: string;
  /** The programs that it brings, none of which ADM has. */
  readonly programs: readonly string[];
  /** Where it puts them, if that is not on the PATH. */
  readonly folder?: string;
  /** Absent where it is not known. */
  readonly startOrder?: number;
}

export const ENTWARE: App = {
  package: 'entware',
  programs: ['opkg', 'bash', 'jq'],
  folder: '/opt/bin',
  startOrder: 52,
};

export const DOCKER: App = { package: 'docker-ce', programs: ['docker', 'docker-compose'], startOrder: 65 };

export const APPS: readonly App[] = [
  ENTWARE,
  DOCKER,
  { package: 'git', programs: ['git'] },
  { package: 'python', programs: ['python', 'python2', 'python2.7'] },
  { package: 'python3', programs: ['python3', 'pip3'] },
  { package: 'jre', programs: ['java'] },
  { package: 'mono', programs: ['mono'] },
];

/** The app that a program comes from; undefined for one that ADM has, or may have. */
export const appBringing = (program: string): App | undefined =>
  APPS.find(({ programs }) => programs.includes(program));
