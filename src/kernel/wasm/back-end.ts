import type { BackEnd, Compiled } from '../procedure.ts';
import { emitWasm } from './emitter.ts';

/** The back end that needs nothing but Node. */
export function wasmBackEnd(memory: WebAssembly.Memory): BackEnd {
  const known = new Map<string, Compiled>();
  return {
    vectorBytes: 16,
    compile(name, procedure) {
      const code = emitWasm(name, procedure);
      const key = Buffer.from(code.buffer).toString('latin1');
      let compiled = known.get(key);
      if (!compiled) {
        const instance = new WebAssembly.Instance(new WebAssembly.Module(code), { host: { memory } });
        known.set(key, (compiled = instance.exports[name] as Compiled));
      }
      return compiled;
    },
  };
}
