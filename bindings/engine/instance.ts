import { instantiateSync } from "@assemblyscript/loader";
import { LimitError } from "../errors.js";
import type { bindKernels, Exports, TASK_KERNELS } from "./boundary.generated.js";

export type TaskKernel = keyof typeof TASK_KERNELS;
export type Kernels = ReturnType<typeof bindKernels>;

// A module whose one function type takes a v128, which only a runtime with SIMD accepts.
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0];

export function compile(base64: string): WebAssembly.Module {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new LimitError(
      "no-simd",
      "multiway-lasso needs WebAssembly with SIMD, which this runtime lacks or has turned off. " +
        "Use Node 20, Chrome 115, Firefox 115, Safari 16.4 or later.",
    );
  }
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new WebAssembly.Module(bytes);
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return instantiateSync<Exports>(module, { env: { memory } }).exports;
}
