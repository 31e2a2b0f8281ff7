#!/bin/sh
if [ "$APKG_PKG_STATUS" = upgrade ] && [ -d "$APKG_TEMP_DIR/data" ]; then
  cp -a "$APKG_TEMP_DIR/data" "$APKG_PKG_DIR/" || exit 1
fi

# App Central's review asks for this owner, group and mode on working folders and files.
mkdir -p "$APKG_PKG_DIR/data"
chown -R admin:administrators "$APKG_PKG_DIR/data"
chmod -R 766 "$APKG_PKG_DIR/data"
