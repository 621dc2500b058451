/** The law of the wall in the single formula of Spalding (1961), which holds from the sublayer to the log layer. */

export const karman = 0.41;
const intercept = 5;

export interface WallLaw {
  frictionVelocity: number;
  /** du/dy at the point. */
  shear: number;
  /** Both are kinematic: at the point, and the constant value that gives the wall's stress across the whole gap. */
  eddyViscosity: number;
  gapViscosity: number;
}

/** y+ / u+, and dy+ / du+. */
function spalding(velocity: number): [ratio: number, slope: number] {
  const x = karman * velocity;
  const tail = Math.exp(x) - 1 - x - 0.5 * x * x;
  const weight = karman * Math.exp(-karman * intercept);
  return [1 + (weight * (tail - (x * x * x) / 6)) / x, 1 + weight * tail];
}

/** For a point at `distance` from a wall, which moves at `speed` past it. `viscosity` is kinematic. */
export function wallLaw(speed: number, distance: number, viscosity: number): WallLaw {
  const reynolds = (speed * distance) / viscosity + 1e-6;
  let velocity = Math.min(Math.sqrt(reynolds), 2 * Math.log(1 + reynolds) + 1);
  // Newton's method on log(u+ y+ / Re), which is nearly linear in u+.
  for (let i = 0; i < 4; i++) {
    const [ratio, slope] = spalding(velocity);
    velocity *= 1 - Math.log((velocity * velocity * ratio) / reynolds) / (1 + slope / ratio);
  }
  const [ratio, slope] = spalding(velocity);
  const frictionVelocity = (reynolds * viscosity) / (distance * velocity);
  return {
    frictionVelocity,
    shear: frictionVelocity ** 2 / (viscosity * slope),
    eddyViscosity: viscosity * (slope - 1),
    gapViscosity: viscosity * (ratio - 1),
  };
}
