/** Hands files to the visitor. */

/** A name made from a title, which every file system accepts. */
export function fileName(title: string, extension: string): string {
  const words = title.match(/[\p{L}\p{M}\p{N}_+]+/gu) ?? ['program'];
  return `${Array.from(words.join('-')).slice(0, 60).join('')}.${extension}`;
}

export function download(name: string, contents: Blob): void {
  const address = URL.createObjectURL(contents);
  Object.assign(document.createElement('a'), { href: address, download: name }).click();
  // A browser may ask where to save before it reads the address.
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
