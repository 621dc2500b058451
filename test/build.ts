import { build } from 'vite';

/** The solver threads and the command line run from `dist`. */
export default async function setup() {
  await build();
}
