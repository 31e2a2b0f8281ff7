#!/bin/sh
# An upgrade runs this hook too, and keeps the image. Docker refuses to remove one that another app uses.
if [ "$APKG_PKG_STATUS" = uninstall ]; then
  docker rmi nginx:stable-alpine || true
fi
