/** Fills triangles with values that vary linearly, without a GPU. */

export class Raster {
  /** Row by row from the top; NaN where nothing was drawn. */
  readonly values: Float32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.values = new Float32Array(width * height).fill(NaN);
  }

  /** `pixels` has x and y of each point. Scalars and no arrays here, as this runs for every triangle of every frame. */
  fill(triangles: Uint32Array, pixels: Float64Array, field: ArrayLike<number>): void {
    const { width, height, values } = this;
    for (let at = 0; at < triangles.length; at += 3) {
      const a = triangles[at];
      const b = triangles[at + 1];
      const c = triangles[at + 2];
      const x = pixels[2 * a];
      const y = pixels[2 * a + 1];
      const ux = pixels[2 * b] - x;
      const uy = pixels[2 * b + 1] - y;
      const vx = pixels[2 * c] - x;
      const vy = pixels[2 * c + 1] - y;
      const top = Math.max(0, Math.ceil(y + Math.min(0, uy, vy) - 0.5));
      const bottom = Math.min(height - 1, Math.floor(y + Math.max(0, uy, vy) - 0.5));
      if (top > bottom) continue;
      const left = Math.max(0, Math.ceil(x + Math.min(0, ux, vx) - 0.5));
      const right = Math.min(width - 1, Math.floor(x + Math.max(0, ux, vx) - 0.5));
      const perArea = 1 / (ux * vy - uy * vx);
      for (let row = top; row <= bottom; row++)
        for (let column = left; column <= right; column++) {
          const s = ((column + 0.5 - x) * vy - (row + 0.5 - y) * vx) * perArea;
          const t = ((row + 0.5 - y) * ux - (column + 0.5 - x) * uy) * perArea;
          if (s >= -1e-4 && t >= -1e-4 && s + t <= 1.0001)
            values[row * width + column] = (1 - s - t) * field[a] + s * field[b] + t * field[c];
        }
    }
  }

  /** Two rows meet in polygons that differ, which leaves cracks of a pixel between them. */
  closeCracks(): void {
    const { width, values } = this;
    for (let at = width; at < values.length - width; at++) {
      if (!Number.isNaN(values[at])) continue;
      const across = values[at - 1] + values[at + 1];
      values[at] = (Number.isNaN(across) ? values[at - width] + values[at + width] : across) / 2;
    }
  }
}
