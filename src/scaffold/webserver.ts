import { homePage, pageProbe, type App, type Template } from './template';

const START_STOP = `#!/bin/sh
# ADM's web server serves the www folder, so this app has no process of its own yet.
case "$1" in
  start) echo "Nothing to start." ;;
  stop) echo "Nothing to stop." ;;
esac
`;

export function webserver(app: App): Template {
  return {
    description: "A page on ADM's web server.",
    depends: [],
    desktopApp: { type: 'webserver' },
    register: { prerequisites: { 'enable-service': ['httpd'] } },
    probe: pageProbe(`http://127.0.0.1/${app.id}/`),
    files: { 'CONTROL/start-stop.sh': START_STOP, 'www/index.html': homePage(app, 'www/index.html') },
  };
}
