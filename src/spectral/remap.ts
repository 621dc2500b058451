/** Conservative, second-order transfer between two divisions of one interval. */

function bounds(sizes: readonly number[]): number[] {
  const total = sizes.reduce((a, b) => a + b);
  const result = [0];
  for (const size of sizes) result.push(result.at(-1)! + size / total);
  return result;
}

/**
 * For each piece of `to`, the weights of the pieces of `from` in its mean. A linear variation within each piece of
 * `from` takes its slope from the two neighbours. Both lists of sizes are scaled to the same total.
 */
export function remapWeights(from: readonly number[], to: readonly number[]): Map<number, number>[] {
  const [source, target] = [bounds(from), bounds(to)];
  const middle = (piece: number): number => 0.5 * (source[piece] + source[piece + 1]);
  return to.map((_, t) => {
    const weights = new Map<number, number>();
    const add = (piece: number, weight: number): unknown => weights.set(piece, (weights.get(piece) ?? 0) + weight);
    for (let s = 0; s < from.length; s++) {
      const [low, high] = [Math.max(source[s], target[t]), Math.min(source[s + 1], target[t + 1])];
      if (high <= low) continue;
      const share = (high - low) / (target[t + 1] - target[t]);
      const [below, above] = [Math.max(s - 1, 0), Math.min(s + 1, from.length - 1)];
      const slope = above > below ? (share * (0.5 * (low + high) - middle(s))) / (middle(above) - middle(below)) : 0;
      add(s, share);
      add(above, slope);
      add(below, -slope);
    }
    return new Map([...weights].filter(([, weight]) => Math.abs(weight) > 1e-14));
  });
}
