export interface MemberFacts {
  readonly name: string;
  readonly isStored: boolean;
  readonly hasDescriptor: boolean;
  readonly usesZip64: boolean;
}

/** What a tar header says of an entry. */
export interface EntryFacts {
  readonly path: string;
  /** "special" is a device or a named pipe, which the package's tree leaves out. */
  readonly kind: 'file' | 'folder' | 'link' | 'special';
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  /** The name that goes with `uid`, where the header has one. */
  readonly owner?: string;
  /** Whether a reader that ignores PAX records gets another name or target. */
  readonly needsPax?: boolean;
}

/** An entry that is not safe to unpack. The package's tree leaves it out. */
export interface Escape {
  readonly member: string;
  readonly name: string;
  /** In words that follow the name. */
  readonly hazard: string;
}

/** What a built .apk shows beyond the files in it. */
export interface ArchiveFacts {
  /** Absent where the file came with no name. */
  readonly fileName?: string;
  readonly size: number;
  /** Set where the file could not be read. The other facts and the tree then say nothing. */
  readonly failure?: { readonly problem: string; readonly advice: string };
  /** In the order of the zip. */
  readonly members: readonly MemberFacts[];
  /** The content of apkg-version. */
  readonly version: string;
  readonly entries: readonly EntryFacts[];
  readonly escapes: readonly Escape[];
  /** The files of CONTROL that data.tar.gz holds. The package's tree leaves them out. */
  readonly strays: readonly string[];
}
