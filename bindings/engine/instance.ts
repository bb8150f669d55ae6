import { instantiateSync } from "@assemblyscript/loader";
import { LimitError } from "../errors.js";
import type { bindKernels, Exports, TASK_KERNELS } from "./boundary.generated.js";

export type TaskKernel = keyof typeof TASK_KERNELS;
export type Kernels = ReturnType<typeof bindKernels>;

// A module whose one function type takes a v128, which only a runtime with SIMD accepts.
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0];
const BASE64_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

export function compile(base64: string): WebAssembly.Module {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new LimitError(
      "no-simd",
      "multiway-lasso needs WebAssembly with SIMD, which this runtime lacks or has turned off. " +
        "Use Node 20, Chrome 115, Firefox 115, Safari 16.4 or later.",
    );
  }
  return new WebAssembly.Module(fromBase64(base64));
}

/** A bare V8, such as R's, has no decoder of its own. Four characters of six bits give three bytes (RFC 4648). */
function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const values = new Uint8Array(128);
  for (let value = 0; value < 64; value++) values[BASE64_DIGITS.charCodeAt(value)] = value;
  const digit = (at: number): number => values[text.charCodeAt(at)];
  const bytes = new Uint8Array((3 * text.length) / 4 - (text.endsWith("==") ? 2 : Number(text.endsWith("="))));
  for (let from = 0, to = 0; from < text.length; from += 4) {
    const word = (digit(from) << 18) | (digit(from + 1) << 12) | (digit(from + 2) << 6) | digit(from + 3);
    bytes[to++] = word >> 16;
    bytes[to++] = word >> 8;
    bytes[to++] = word;
  }
  return bytes;
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return instantiateSync<Exports>(module, { env: { memory } }).exports;
}
