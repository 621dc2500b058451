/** A word that a shell passes on as it is. On Windows a backslash is only a part of a path. */
export function quoted(word: string): string {
  const plain = process.platform === 'win32' ? /^[\w./:\\-]+$/ : /^[\w./:-]+$/;
  return plain.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
