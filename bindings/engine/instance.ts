import { instantiateSync } from "@assemblyscript/loader";
import { LimitError } from "../errors.js";
import type { bindKernels, Exports, TASK_KERNELS } from "./boundary.generated.js";

export type TaskKernel = keyof typeof TASK_KERNELS;
export type Kernels = ReturnType<typeof bindKernels>;

// A module whose one function type takes a v128, which only a runtime with SIMD accepts.
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0];

export function compile(hex: string): WebAssembly.Module {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new LimitError(
      "no-simd",
      "multiway-lasso needs WebAssembly with SIMD, which this runtime lacks or has turned off. " +
        "Use Node 20, Chrome 115, Firefox 115, Safari 16.4 or later.",
    );
  }
  return new WebAssembly.Module(fromHex(hex));
}

/** A bare V8, such as R's, has no decoder of its own. This runs once, before it is optimised, so it takes four bytes a step. */
function fromHex(text: string): ArrayBuffer {
  const words = new DataView(new ArrayBuffer(text.length / 2 + 4));
  const whole = `${text}000000`;
  for (let at = 0; at < text.length; at += 8) words.setUint32(at / 2, Number.parseInt(whole.slice(at, at + 8), 16));
  return words.buffer.slice(0, text.length / 2);
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return instantiateSync<Exports>(module, { env: { memory } }).exports;
}
