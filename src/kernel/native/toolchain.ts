/** The system's C compiler, and what it says of this processor. */
import { spawnSync } from 'node:child_process';
import { InputError } from '../../errors.ts';
import type { Dialect } from './emitter.ts';

export interface Toolchain extends Dialect {
  command: string;
  flags: string[];
  vectors: 'AVX-512' | 'AVX2' | 'NEON';
  vectorBytes: number;
  /** Differs between any two compilers or processors whose libraries might. */
  identity: string;
}

export class NoNativeKernels extends InputError {
  constructor(cause: string) {
    super(`native kernels cannot be used, as ${cause}. Mend that, or set PHASELAG_BACKEND=wasm.`);
  }
}

const vectorKinds = [
  { vectors: 'AVX-512', vectorBytes: 64, architecture: 'x86', macros: ['__AVX512F__', '__AVX512DQ__', '__AVX512VL__'] },
  { vectors: 'AVX2', vectorBytes: 32, architecture: 'x86', macros: ['__AVX2__', '__FMA__'] },
  { vectors: 'NEON', vectorBytes: 16, architecture: 'arm', macros: ['__aarch64__', '__ARM_NEON'] },
] as const;

/** The kernels are straight-line code that is already in order, which -O2 takes twice as long over, to no gain. */
const optimisation = ['-O1', '-fexpensive-optimizations', '-ffp-contract=fast', '-fno-strict-aliasing'];

/** `CC` names the compiler, and may add flags. They come after ours, so that `-mno-avx512f` asks for AVX2. */
export function findToolchain(): Toolchain {
  if (process.platform === 'win32') throw new NoNativeKernels('they are not built on Windows');
  const [command, ...own] = (process.env.CC?.trim() || 'cc').split(/\s+/);
  const target = [
    ...own,
    ...(process.arch === 'x64' && !own.some((flag) => flag.startsWith('-march')) ? ['-march=native'] : []),
  ];
  const { status, stdout } = spawnSync(command, [...target, '-dM', '-E', '-x', 'c', '/dev/null'], {
    encoding: 'utf8',
    timeout: 20_000,
  });
  if (status !== 0) throw new NoNativeKernels(`the C compiler \`${command}\` is missing, or does not run`);
  const macros = new Map(stdout.split('\n').map((line) => line.split(' ').slice(1, 3) as [string, string]));
  const kind = vectorKinds.find((candidate) => candidate.macros.every((macro) => macros.has(macro)));
  if (!kind) throw new NoNativeKernels('this processor has neither AVX2 nor NEON');
  const flags = [...target, ...optimisation, '-w', '-shared', '-fPIC'];
  return {
    ...kind,
    command,
    flags,
    shuffles: macros.has('__clang__') || Number(macros.get('__GNUC__')) >= 12,
    identity: [process.platform, ...flags, ...stdout.split('\n').sort()].join('\n'),
  };
}

/** Builds the shared library `path`. */
export function compileLibrary({ command, flags }: Toolchain, source: string, path: string): void {
  const { status, stderr, error } = spawnSync(command, [...flags, '-o', path, '-x', 'c', '-'], {
    input: source,
    encoding: 'utf8',
  });
  if (status !== 0)
    throw new NoNativeKernels(
      `\`${command}\` failed: ${(stderr || error?.message || 'it was stopped').trim().split('\n')[0]}`,
    );
}
