/** What a built .apk shows beyond the files in it. */
export interface ArchiveFacts {
  /** Absent where the file came with no name. */
  readonly fileName?: string;
}
