import { InputError } from '../errors.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { frontSources, meshAround } from './assemble.ts';
import { growLayers } from './layers.ts';
import { advance, between, distance, type Point } from './plane.ts';
import { chordOf, type Section } from './section.ts';
import { SizeField, spreadAlong } from './size-field.ts';
import { wakeSources } from './wake.ts';
import { type MeshSettings, scaledGrowth, wallNodes } from './wall.ts';

export interface AerofoilSettings extends MeshSettings {
  /** In metres, about the mid-chord; 50 chords by default. */
  farfieldRadius?: number;
}

const growth = 0.125;
/** In chords. It sets how sharp a shock can be. */
const wallSpacing = 0.012;
/** Shocks reach well out from the wall: cells keep to this size on a circle about the mid-chord. In chords. */
const shockZone = { radius: 0.35, size: 0.03 };

/** An isolated section in a circular far field. The boundaries are `blade` and `farfield`. */
export function meshAerofoil(section: Section, settings: AerofoilSettings = {}): Mesh {
  const chord = chordOf(section);
  const { resolution = 1, farfieldRadius: radius = 50 * chord } = settings;
  if (radius < 1.5 * chord || radius > 1e4 * chord) {
    throw new InputError(
      `farfieldRadius is ${Number((radius / chord).toPrecision(3))} chords. It is in metres: give 1.5 to 10,000 chords.`,
    );
  }
  const centre = between(section.leadingEdge, section.trailingEdge, 0.5);
  const around = { clearance: (point: Point) => radius - distance(point, centre), largest: wallSpacing * chord };
  const layers = growLayers(wallNodes(section, around, settings), around, settings);

  const field = new SizeField(scaledGrowth(growth, resolution), Math.min(radius / 3, radius / 8 / resolution));
  field.add(frontSources(layers));
  const [first, spread] = settings.firstLayerHeight === undefined ? [0.01, 0.04] : [0.004, 0.02];
  field.add(wakeSources(section, 3 * chord, (s) => (first * chord + spread * s) / resolution));
  const zone = Array.from({ length: 48 }, (_, k) => advance(centre, (k * Math.PI) / 24, shockZone.radius * chord));
  field.add(zone.map((at) => ({ at, size: (shockZone.size * chord) / resolution })));

  const circle = Array.from({ length: 360 }, (_, k) => advance(centre, (k * Math.PI) / 180, radius));
  const points = spreadAlong([...circle, circle[0]], (point) => field.at(point)).map((point) =>
    between(centre, point, radius / distance(centre, point)),
  );
  return meshAround(layers, [{ name: 'farfield', points }], field);
}
