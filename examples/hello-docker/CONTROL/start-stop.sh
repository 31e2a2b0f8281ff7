#!/bin/sh
# ADM may leave APKG_PKG_DIR unset when it runs this script.
APP="${APKG_PKG_DIR:-/usr/local/AppCentral/hello-docker}"
CONTAINER=hello-docker-app
IMAGE=nginx:stable-alpine

# Each start makes the container anew, so that it always matches this script. Keep state in the data folder.
start_app() {
  stop_app
  docker run --detach --name "$CONTAINER" \
    --publish 28716:80 \
    --volume "$APP/site:/usr/share/nginx/html:ro" \
    --volume "$APP/data:/data" \
    "$IMAGE"
}

stop_app() {
  if docker container inspect "$CONTAINER" >/dev/null 2>&1; then
    docker stop "$CONTAINER" && docker rm "$CONTAINER"
  fi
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
