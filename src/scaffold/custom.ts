import { DISPATCH, findHome, homePage, ownServer, pageProbe, type App, type Template } from './template';

function daemon({ port }: App): string {
  return `#!/bin/sh
# A stand-in for your program. Like it, yours must stay in the foreground and end on SIGTERM.
PORT=${port}
SITE="$(dirname "$0")/../site"

if busybox httpd --help 2>&1 | grep -q 'Usage: httpd'; then
  echo "Serving $SITE on port $PORT."
  exec busybox httpd -f -p "$PORT" -h "$SITE"
fi

echo "This BusyBox has no httpd, so nothing listens on port $PORT."
while sleep 1; do :; done
`;
}

function startStop(app: App): string {
  return `#!/bin/sh
${findHome(app)}
# Where the app is not installed, run it from its source.
[ -d "$APP" ] || APP="$(cd "$(dirname "$0")/.." && pwd)"
PID_FILE="$APP/data/${app.id}.pid"
LOG_FILE="$APP/data/${app.id}.log"

# After a power cut the number in the file may be another program's, so its command line must name the app.
# NULs divide the words there, and BusyBox's grep reads no further than the first.
is_running() {
  [ -s "$PID_FILE" ] && tr '\\0' ' ' 2>/dev/null <"/proc/$(cat "$PID_FILE")/cmdline" | grep -qF "$APP/"
}

start_app() {
  is_running && return 0
  mkdir -p "$APP/data"
  touch "$LOG_FILE"
  chown admin:administrators "$APP/data" "$LOG_FILE"
  chmod 766 "$APP/data" "$LOG_FILE"

  "$APP/bin/${app.id}-server" </dev/null >"$LOG_FILE" 2>&1 &
  echo $! >"$PID_FILE"
  sleep 1
  is_running && return 0
  echo "${app.id} did not start: see $LOG_FILE" >&2
  return 1
}

stop_app() {
  is_running && kill "$(cat "$PID_FILE")"
  for _ in 1 2 3 4 5 6 7 8 9 10; do
    is_running || break
    sleep 1
  done
  is_running && kill -9 "$(cat "$PID_FILE")"
  rm -f "$PID_FILE"
}

${DISPATCH}`;
}

export function custom(app: App): Template {
  return {
    description: 'A daemon that serves a page on a port of its own.',
    depends: [],
    ...ownServer(app),
    probe: pageProbe(`http://127.0.0.1:${app.port}/`),
    files: {
      'CONTROL/start-stop.sh': startStop(app),
      [`bin/${app.id}-server`]: daemon(app),
      'site/index.html': homePage(app, 'site/index.html'),
    },
  };
}
