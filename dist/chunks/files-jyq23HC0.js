"use strict";const e=require("./draw-icon-DgfuaUBE.js");function t({port:e}){return{desktopApp:{type:`custom`,protocol:`http`,port:e,url:`/`},register:{port:[e],"boot-priority":{"start-order":80,"stop-order":20}}}}function n({title:e},t){return`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>${e}</title>
  </head>
  <body>
    <h1>${e} is running</h1>
    <p>This page is ${t} in the package.</p>
  </body>
</html>
`}function r({id:e}){return`# ADM may leave APKG_PKG_DIR unset when it runs this script.
APP="\${APKG_PKG_DIR:-/usr/local/AppCentral/${e}}"`}const i=`case "$1" in
  start) start_app ;;
  stop) stop_app ;;
  restart) stop_app && start_app ;;
  *)
    echo "Usage: $0 start|stop|restart" >&2
    exit 2
    ;;
esac
`;function a({port:e}){return`#!/bin/sh
# A stand-in for your program. Like it, yours must stay in the foreground and end on SIGTERM.
PORT=${e}
SITE="$(dirname "$0")/../site"

if busybox httpd --help 2>&1 | grep -q 'Usage: httpd'; then
  echo "Serving $SITE on port $PORT."
  exec busybox httpd -f -p "$PORT" -h "$SITE"
fi

echo "This BusyBox has no httpd, so nothing listens on port $PORT."
while sleep 1; do :; done
`}const o=`nginx:stable-alpine`,s=`#!/bin/sh
# An upgrade runs this hook too, and keeps the image. Docker refuses to remove one that another app uses.
if [ "$APKG_PKG_STATUS" = uninstall ]; then
  docker rmi ${o} || true
fi
`,c=`.github/workflows/asustor-apk.yml`,l={webserver:function(e){return{description:`A page on ADM's web server.`,depends:[],desktopApp:{type:`webserver`},register:{prerequisites:{"enable-service":[`httpd`]}},files:{"CONTROL/start-stop.sh":`#!/bin/sh
# ADM's web server serves the www folder, so this app has no process of its own yet.
case "$1" in
  start) echo "Nothing to start." ;;
  stop) echo "Nothing to stop." ;;
esac
`,"www/index.html":n(e,`www/index.html`)}}},custom:function(e){return{description:`A daemon that serves a page on a port of its own.`,depends:[],...t(e),files:{"CONTROL/start-stop.sh":`#!/bin/sh
${r(e)}
# Where the app is not installed, run it from its source.
[ -d "$APP" ] || APP="$(cd "$(dirname "$0")/.." && pwd)"
PID_FILE="$APP/data/${e.id}.pid"
LOG_FILE="$APP/data/${e.id}.log"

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

  "$APP/bin/${e.id}-server" </dev/null >"$LOG_FILE" 2>&1 &
  echo $! >"$PID_FILE"
  sleep 1
  is_running && return 0
  echo "${e.id} did not start: see $LOG_FILE" >&2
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

${i}`,[`bin/${e.id}-server`]:a(e),"site/index.html":n(e,`site/index.html`)}}},docker:function(e){return{description:`A container that serves a page on a port of its own.`,depends:[`docker-ce (>= 20.10)`],...t(e),files:{"CONTROL/start-stop.sh":`#!/bin/sh
${r(e)}
CONTAINER=${e.id}-app
IMAGE=${o}

# Each start makes the container anew, so that it always matches this script. Keep state in the data folder.
start_app() {
  stop_app
  docker run --detach --name "$CONTAINER" \\
    --publish ${e.port}:80 \\
    --volume "$APP/site:/usr/share/nginx/html:ro" \\
    --volume "$APP/data:/data" \\
    "$IMAGE"
}

stop_app() {
  if docker container inspect "$CONTAINER" >/dev/null 2>&1; then
    docker stop "$CONTAINER" && docker rm "$CONTAINER"
  fi
}

${i}`,"CONTROL/pre-uninstall.sh":s,"site/index.html":n(e,`site/index.html`)}}}};function u({id:e,title:t},{depends:n,desktopApp:r,register:i}){let a={general:{package:e,name:t,version:`0.1.0`,depends:n,conflicts:[],developer:`${t} project`,maintainer:`${t} project`,email:`maintainer@example.org`,website:`https://example.org/`,architecture:`any`,firmware:`4.0.0`},"adm-desktop":{app:r,privilege:{accessible:`users`,customizable:!0}},register:i};return`${JSON.stringify(a,null,2)}
`}function d(t,n){let r=l[n](t);return Object.entries({"CONTROL/config.json":u(t,r),"CONTROL/icon.png":e.t(90),"CONTROL/description.txt":`${r.description}
`,"CONTROL/changelog.txt":`0.1.0
- First release.
`,"CONTROL/pre-install.sh":`#!/bin/sh
# An upgrade removes the app's home. What is put in APKG_TEMP_DIR is still there for post-install.sh.
if [ -d "$APKG_PKG_DIR/data" ]; then
  cp -a "$APKG_PKG_DIR/data" "$APKG_TEMP_DIR/"
fi
`,"CONTROL/post-install.sh":`#!/bin/sh
if [ -d "$APKG_TEMP_DIR/data" ]; then
  cp -a "$APKG_TEMP_DIR/data" "$APKG_PKG_DIR/" || exit 1
fi

# App Central's review asks for this owner, group and mode on working folders and files.
# Without -R, so that a key that the app keeps in there stays private.
mkdir -p "$APKG_PKG_DIR/data"
chown admin:administrators "$APKG_PKG_DIR/data"
chmod 766 "$APKG_PKG_DIR/data"
`,...r.files,[c]:`name: Package

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  package:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      # Lints and rehearses every package in the repository, packs it and uploads the .apk.
      - uses: OWNER/asustor-apk@v1
        with:
          rehearse: true
`}).map(([e,t])=>({path:e,content:t,mode:/^bin\/|\.sh$/.test(e)?493:420}))}Object.defineProperty(exports,"n",{enumerable:!0,get:function(){return d}}),Object.defineProperty(exports,"t",{enumerable:!0,get:function(){return c}});