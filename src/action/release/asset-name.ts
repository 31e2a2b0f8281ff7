/** The name that GitHub would rewrite the file's to. */
export const assetName = (fileName: string): string => fileName.replace(/[^\w+-]+/g, '.').replace(/^\./, '');
