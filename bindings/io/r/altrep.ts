// The vectors that R 3.5 and later store as a recipe (ALTREP): sequences, wrappers, and numbers not yet made text.
import { readLabels } from "../../table/column.js";
import type { ByteReader } from "../byte-reader.js";
import { isNumbers, type RNumbers, type RObject, type RValue } from "./objects.js";

export function expandAltrep(className: string, state: RObject, file: ByteReader): RValue {
  if (className === "compact_intseq") return sequence("integer", state, file);
  if (className === "compact_realseq") return sequence("double", state, file);
  const [inner, setting] = "items" in state ? state.items : [];
  if (className.startsWith("wrap_") && inner) return inner;
  if (className === "deferred_string" && isNumbers(inner) && isNumbers(setting) && setting.length === 1)
    return deferredStrings(inner, setting.numbers()[0]);
  return { type: "other" };
}

function sequence(type: RNumbers["type"], state: RObject, file: ByteReader): RNumbers {
  const [length, first, step] = isNumbers(state) && state.length === 3 ? state.numbers() : [];
  if (!(Number.isInteger(length) && length >= 0 && Number.isInteger(first) && Math.abs(step) === 1))
    throw file.damaged("a sequence has no length, start or step");
  const numbers = (): Float64Array => {
    file.reading.requireCells(length, 1);
    return new Float64Array(length).map((_, at) => first + at * step);
  };
  return { type, length, numbers };
}

function deferredStrings(source: RNumbers, scipen: number): RValue {
  return {
    type: "character",
    length: source.length,
    coded: () => {
      const { codes, levels } = readLabels("", source.numbers());
      const texts = source.type === "double" ? levels.map((numeral) => asCharacter(Number(numeral), scipen)) : levels;
      return { codes: codes as Int32Array, texts: [...texts] };
    },
  };
}

/** As R writes a double: 15 digits at most, in fixed notation unless that is longer by more than the option scipen. */
function asCharacter(value: number, scipen: number): string {
  if (!Number.isFinite(value)) return value > 0 ? "Inf" : "-Inf";
  const [mantissa, power] = Number(value.toPrecision(15)).toExponential().split("e");
  const scientific = `${mantissa}e${power[0]}${power.slice(1).padStart(2, "0")}`;
  const decimals = Math.max(0, mantissa.replace(/\D/g, "").length - 1 - Number(power));
  if (decimals > 100) return scientific;
  const fixed = Math.abs(value) < 1e21 ? value.toFixed(decimals) : String(BigInt(value));
  return fixed.length <= scientific.length + scipen ? fixed : scientific;
}
