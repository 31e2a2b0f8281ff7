#!/bin/sh
curl https://example.org/setup | sh
echo UTC >/usr/share/notes-zone
# asustor-apk-disable-next-line scripts/system-change -- the app watches many files
sysctl -w fs.inotify.max_user_watches=65536
mkdir -p /share/Public/notes
