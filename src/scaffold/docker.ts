import { DISPATCH, findHome, homePage, ownServer, type App, type Template } from './template';

const IMAGE = 'nginx:stable-alpine';

const PRE_UNINSTALL = `#!/bin/sh
# An upgrade runs this hook too, and keeps the image. Docker refuses to remove one that another app uses.
if [ "$APKG_PKG_STATUS" = uninstall ]; then
  docker rmi ${IMAGE} || true
fi
`;

function startStop(app: App): string {
  return `#!/bin/sh
${findHome(app)}
CONTAINER=${app.id}-app
IMAGE=${IMAGE}

# Each start makes the container anew, so that it always matches this script. Keep state in the data folder.
start_app() {
  stop_app
  docker run --detach --name "$CONTAINER" \\
    --publish ${app.port}:80 \\
    --volume "$APP/site:/usr/share/nginx/html:ro" \\
    --volume "$APP/data:/data" \\
    "$IMAGE"
}

stop_app() {
  if docker container inspect "$CONTAINER" >/dev/null 2>&1; then
    docker stop "$CONTAINER" && docker rm "$CONTAINER"
  fi
}

${DISPATCH}`;
}

export function docker(app: App): Template {
  return {
    description: 'A container that serves a page on a port of its own.',
    depends: ['docker-ce (>= 20.10)'],
    ...ownServer(app),
    probe: `docker ps --format '{{.Names}}' | grep -qx ${app.id}-app`,
    files: {
      'CONTROL/start-stop.sh': startStop(app),
      'CONTROL/pre-uninstall.sh': PRE_UNINSTALL,
      'site/index.html': homePage(app, 'site/index.html'),
    },
  };
}
