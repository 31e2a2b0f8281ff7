"use strict";const e=require("./check-q9KVkEOT.js"),t=require("./draw-icon-Adow5MnN.js");function n({port:e}){return{desktopApp:{type:`custom`,protocol:`http`,port:e,url:`/`},register:{port:[e],"boot-priority":{"start-order":80,"stop-order":80}}}}function r({title:e},t){return`<!doctype html>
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
`}const i=e=>`wget -q -O - ${e} | grep -q 'is running'`;function a({id:e}){return`# ADM may leave APKG_PKG_DIR unset when it runs this script.
APP="\${APKG_PKG_DIR:-/usr/local/AppCentral/${e}}"`}const o=`case "$1" in
  start) start_app ;;
  stop) stop_app ;;
  restart) stop_app && start_app ;;
  *)
    echo "Usage: $0 start|stop|restart" >&2
    exit 2
    ;;
esac
`;function s({port:e}){return`#!/bin/sh
# A stand-in for your program. Like it, yours must stay in the foreground and end on SIGTERM.
PORT=${e}
SITE="$(dirname "$0")/../site"

if busybox httpd --help 2>&1 | grep -q 'Usage: httpd'; then
  echo "Serving $SITE on port $PORT."
  exec busybox httpd -f -p "$PORT" -h "$SITE"
fi

echo "This BusyBox has no httpd, so nothing listens on port $PORT."
while sleep 1; do :; done
`}const c=`nginx:stable-alpine`,l=`#!/bin/sh
# An upgrade runs this hook too, and keeps the image. Docker refuses to remove one that another app uses.
if [ "$APKG_PKG_STATUS" = uninstall ]; then
  docker rmi ${c} || true
fi
`,u=`.github/workflows/asustor-apk.yml`;function d({probe:e}){return`#!/bin/sh
# A rehearsal runs this after each journey. $1 is install, reboot, upgrade, uninstall or power-cut.
set -e
[ "$1" != uninstall ] || exit 0

# The app works, and still has the user's data.
${e}
grep -q 'Written by a user' "$APKG_PKG_DIR/data/sample.txt"
`}const f={webserver:function(e){return{description:`A page on ADM's web server.`,depends:[],desktopApp:{type:`webserver`},register:{prerequisites:{"enable-service":[`httpd`]}},probe:i(`http://127.0.0.1/${e.id}/`),files:{"CONTROL/start-stop.sh":`#!/bin/sh
# ADM's web server serves the www folder, so this app has no process of its own yet.
case "$1" in
  start) echo "Nothing to start." ;;
  stop) echo "Nothing to stop." ;;
esac
`,"www/index.html":r(e,`www/index.html`)}}},custom:function(e){return{description:`A daemon that serves a page on a port of its own.`,depends:[],...n(e),probe:i(`http://127.0.0.1:${e.port}/`),files:{"CONTROL/start-stop.sh":`#!/bin/sh
${a(e)}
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

${o}`,[`bin/${e.id}-server`]:s(e),"site/index.html":r(e,`site/index.html`)}}},docker:function(e){return{description:`A container that serves a page on a port of its own.`,depends:[`docker-ce (>= 20.10)`],...n(e),probe:`docker ps --format '{{.Names}}' | grep -qx ${e.id}-app`,files:{"CONTROL/start-stop.sh":`#!/bin/sh
${a(e)}
CONTAINER=${e.id}-app
IMAGE=${c}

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

${o}`,"CONTROL/pre-uninstall.sh":l,"site/index.html":r(e,`site/index.html`)}}}};function p({id:t,title:n},{depends:r,desktopApp:i,register:a}){let o={general:{package:t,name:n,version:`0.1.0`,depends:r,conflicts:[],developer:`${n} project`,maintainer:`${n} project`,...e.x,architecture:`any`,firmware:`4.0.0`},"adm-desktop":{app:i,privilege:{accessible:`users`,customizable:!0}},register:a};return`${JSON.stringify(o,null,2)}
`}exports.n=function(n,r){let i=f[r](n);return Object.entries({"CONTROL/config.json":p(n,i),"CONTROL/icon.png":t.t(90),"CONTROL/description.txt":`${i.description}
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
`,...i.files,[e.$t]:`{
  "rules": { "rehearsal/unsettled": "error" },
  "rehearsal": { "seed": "test/seed.sh", "check": "test/check.sh" }
}
`,"test/seed.sh":`#!/bin/sh
# A rehearsal runs this once, after the first start. Do here what a user does with the app.
set -e
echo 'Written by a user' >"$APKG_PKG_DIR/data/sample.txt"
`,"test/check.sh":d(i),[u]:`name: Package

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
          # Once there is a release, says what changed since, and rehearses the upgrade from it.
          previous: release
`}).map(([e,t])=>({path:e,content:t,mode:/^bin\/|\.sh$/.test(e)?493:420}))},exports.t=u;