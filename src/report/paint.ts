const STYLES = { error: '1;31', warning: '1;33', notice: '1;36', strong: '1', faint: '2', good: '32' } as const;

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export const plain: Paint = (_, text) => text;
export const coloured: Paint = (style, text) => `\u001b[${STYLES[style]}m${text}\u001b[0m`;
