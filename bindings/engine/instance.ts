import { instantiateSync } from "@assemblyscript/loader";
import { LimitError } from "../errors.js";
import { type bindKernels, type Exports, TASK_KERNELS } from "./boundary.generated.js";

export type TaskKernel = keyof typeof TASK_KERNELS;
export type Kernels = ReturnType<typeof bindKernels>;

// A module whose one function type takes a v128, which only a runtime with SIMD accepts.
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0];

export function compile(text: string): WebAssembly.Module {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new LimitError(
      "no-simd",
      "multiway-lasso needs WebAssembly with SIMD, which this runtime lacks or has turned off. " +
        "Use Node 20, Chrome 115, Firefox 115, Safari 16.4 or later.",
    );
  }
  return new WebAssembly.Module(decode(text));
}

/** Undoes `engineAsText` of scripts/bundling.mjs. Codes from 40 are the last digit in base 80, and from 120 the first. */
function decode(text: string): Uint8Array<ArrayBuffer> {
  const { length } = text;
  const bytes = new Uint8Array(length);
  let count = 0;
  for (let at = 0; at < length; ) {
    const code = text.charCodeAt(at++);
    bytes[count++] = (code < 120 ? code : 80 * (code - 119) + text.charCodeAt(at++)) - (40 + 3);
  }
  return bytes.subarray(0, count);
}

/** The kernels by number, and those that do tasks by name too. */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  const exports: Exports = instantiateSync<Exports>(module, { env: { memory } }).exports;
  for (const [number, name] of Object.keys(TASK_KERNELS).entries()) exports[name] = exports[number];
  return exports;
}
