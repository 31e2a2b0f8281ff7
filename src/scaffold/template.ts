export interface App {
  /** Safe in a shell word, a file name, HTML and a container's name. */
  readonly id: string;
  readonly title: string;
  readonly port: number;
}

/** What one type of app adds to the files that all have. */
export interface Template {
  readonly description: string;
  readonly depends: readonly string[];
  readonly desktopApp: object;
  readonly register: object;
  /** A command of the rehearsal's check, which succeeds only while the app works. */
  readonly probe: string;
  /** By path from the package's root. */
  readonly files: Readonly<Record<string, string>>;
}

/** The config of an app that listens on a port of its own. It starts after Docker, which has the order 65. */
export function ownServer({ port }: App): Pick<Template, 'desktopApp' | 'register'> {
  return {
    desktopApp: { type: 'custom', protocol: 'http', port, url: '/' },
    register: { port: [port], 'boot-priority': { 'start-order': 80, 'stop-order': 80 } },
  };
}

export function homePage({ title }: App, path: string): string {
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>${title}</title>
  </head>
  <body>
    <h1>${title} is running</h1>
    <p>This page is ${path} in the package.</p>
  </body>
</html>
`;
}

export const pageProbe = (address: string): string => `wget -q -O - ${address} | grep -q 'is running'`;

export function findHome({ id }: App): string {
  return `# ADM may leave APKG_PKG_DIR unset when it runs this script.
APP="\${APKG_PKG_DIR:-/usr/local/AppCentral/${id}}"`;
}

/** The end of a start-stop.sh that has the functions start_app and stop_app. */
export const DISPATCH = `case "$1" in
  start) start_app ;;
  stop) stop_app ;;
  restart) stop_app && start_app ;;
  *)
    echo "Usage: $0 start|stop|restart" >&2
    exit 2
    ;;
esac
`;
