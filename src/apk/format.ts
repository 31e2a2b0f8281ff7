// The fixed parts of the .apk format.

export const VERSION_MEMBER = 'apkg-version';
export const CONTROL_MEMBER = 'control.tar.gz';
export const DATA_MEMBER = 'data.tar.gz';

/** In the order in which the vendor's packer writes them. */
export const MEMBERS: readonly string[] = [VERSION_MEMBER, CONTROL_MEMBER, DATA_MEMBER];

export const FORMAT_VERSION = '2.0';

/** A tar stream is made of records of this size. */
export const TAR_RECORD = 512;

/** How many bytes fill up the last record of a content of this size. */
export const tarPadding = (size: number): number => (TAR_RECORD - (size % TAR_RECORD)) % TAR_RECORD;

/** Past this size a zip needs Zip64, and nothing shows that ADM reads that. */
export const LARGEST_ZIP = 0xfffffffe;
