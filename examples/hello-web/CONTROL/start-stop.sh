#!/bin/sh
# ADM's web server serves the www folder, so this app has no process of its own yet.
case "$1" in
  start) echo "Nothing to start." ;;
  stop) echo "Nothing to stop." ;;
esac
