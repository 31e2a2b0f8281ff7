/** A part of the file that a fault marks. */
export type MarkedPart =
  /** The very word, key or value; for a fault about a whole file, its entry in the package. */
  | 'place'
  /** The file, with every place in it. */
  | 'file'
  /** What the command on that line did when it ran. Any fault that is read on the line may be the cause. */
  | 'command'
  /** The script cannot run, so it covers each of its commands. */
  | 'script';

/** What a fault is about. Faults of two rules with one subject become one finding: see reconcile.ts. */
export type Subject =
  | { readonly kind: MarkedPart }
  /** The app takes this port. */
  | { readonly kind: 'port'; readonly port: number }
  /** Nothing answers where the desktop icon points. */
  | { readonly kind: 'icon' }
  /** config.json is a template that was not filled in. */
  | { readonly kind: 'template' }
  /** Keys that belong in this section of config.json are somewhere else. */
  | { readonly kind: 'section'; readonly path: string }
  /** Something is written, left or lost at this path of the NAS. */
  | { readonly kind: 'path'; readonly path: string }
  /** The owner and mode of this path of the NAS. */
  | { readonly kind: 'mode'; readonly path: string };
