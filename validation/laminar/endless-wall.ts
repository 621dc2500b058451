import type { SideNames } from '../grids.ts';

export const endlessWall = 'laminar/endless-wall.yaml';
export const endlessSides: SideNames = { left: 'wall', right: 'farfield', bottom: 'lower', top: 'upper' };
