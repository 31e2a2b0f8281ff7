#!/bin/sh
# An upgrade removes the app's home. What is put in APKG_TEMP_DIR is still there for post-install.sh.
if [ -d "$APKG_PKG_DIR/data" ]; then
  cp -a "$APKG_PKG_DIR/data" "$APKG_TEMP_DIR/"
fi
