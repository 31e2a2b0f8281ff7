#!/bin/sh
# ADM may leave APKG_PKG_DIR unset when it runs this script.
APP="${APKG_PKG_DIR:-/usr/local/AppCentral/hello-daemon}"
# Where the app is not installed, run it from its source.
[ -d "$APP" ] || APP="$(cd "$(dirname "$0")/.." && pwd)"
PID_FILE="$APP/data/hello-daemon.pid"
LOG_FILE="$APP/data/hello-daemon.log"

# After a power cut the number in the file may be another program's, so its command line must name the app.
# NULs divide the words there, and BusyBox's grep reads no further than the first.
is_running() {
  [ -s "$PID_FILE" ] && tr '\0' ' ' 2>/dev/null <"/proc/$(cat "$PID_FILE")/cmdline" | grep -qF "$APP/"
}

start_app() {
  is_running && return 0
  mkdir -p "$APP/data"
  touch "$LOG_FILE"
  chown admin:administrators "$APP/data" "$LOG_FILE"
  chmod 766 "$APP/data" "$LOG_FILE"

  "$APP/bin/hello-daemon-server" </dev/null >"$LOG_FILE" 2>&1 &
  echo $! >"$PID_FILE"
  sleep 1
  is_running && return 0
  echo "hello-daemon did not start: see $LOG_FILE" >&2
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

case "$1" in
  start) start_app ;;
  stop) stop_app ;;
  restart) stop_app && start_app ;;
  *)
    echo "Usage: $0 start|stop|restart" >&2
    exit 2
    ;;
esac
