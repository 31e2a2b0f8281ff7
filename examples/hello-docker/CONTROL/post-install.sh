#!/bin/sh
if [ -d "$APKG_TEMP_DIR/data" ]; then
  cp -a "$APKG_TEMP_DIR/data" "$APKG_PKG_DIR/" || exit 1
fi

# App Central's review asks for this owner, group and mode on working folders and files.
# Without -R, so that a key that the app keeps in there stays private.
mkdir -p "$APKG_PKG_DIR/data"
chown admin:administrators "$APKG_PKG_DIR/data"
chmod 766 "$APKG_PKG_DIR/data"
