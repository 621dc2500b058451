function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++)
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]));
    previous = row;
  }
  return previous[b.length];
}

/** A sentence that offers the known word nearest to `word`, or else all of them. */
export function suggestion(word: string, known: readonly string[]): string {
  const distance = (candidate: string): number =>
    editDistance(word.slice(0, 100).toLowerCase(), candidate.toLowerCase());
  const [nearest] = known.toSorted((a, b) => distance(a) - distance(b));
  if (nearest !== undefined && distance(nearest) <= Math.max(2, nearest.length / 3))
    return `Did you mean "${nearest}"?`;
  return `Use one of: ${known.join(', ')}.`;
}

/** The known word that is `word`, or differs from it only in letter case. */
export function inAnyCase(word: string, known: readonly string[]): string | undefined {
  return known.includes(word) ? word : known.find((candidate) => candidate.toLowerCase() === word.toLowerCase());
}
