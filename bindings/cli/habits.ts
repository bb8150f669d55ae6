// Flags as a user of Stata or fixest would guess them. The error shows the whole command, corrected.
import type { Command } from "commander";
import { flagOf } from "../api/option-table.js";
import { OPTION_SYNONYMS } from "../checks.js";
import { UsageError } from "../errors.js";
import { formulaOptions, isFormula } from "../formula/corrections.js";
import { shellCommand } from "../report/shell.js";

/** Stata's vce(cluster firm) and vce(robust), and fixest's vcov = ~firm + year. Our errors are always robust. */
function varianceFlags(value: string): string[] {
  if (/^(r|robust|hetero|hc1)$/i.test(value)) return ["--variance", "cgm"];
  const [, ids] = /^(?:(?:cl|cluster)\b[\s(~]*|~\s*)([^)]+)\)?$/.exec(value) ?? [];
  return ids ? ["--cluster", ids.trim().replace(/[\s+,]+/g, ",")] : ["--variance", value];
}

/** Stata's `regress y d x1 x2`. */
function listFlags([y, d, ...controls]: readonly string[]): string[] {
  return ["--y", y, "--d", d, ...(controls.length > 0 ? ["--controls", controls.join(" + ")] : [])];
}

function formulaFlags(text: string): string[] {
  return Object.entries(formulaOptions(text)).flatMap(([name, value]) => [flagOf(name), value]);
}

/** `args` are those after the command's name. Only a call that would fail anyway is refused. */
export function refuseHabits(command: Command, args: readonly string[]): void {
  const optionOf = (flag: string) => command.options.find(({ long }) => long === flag);
  const words = args.flatMap(
    (word) =>
      /^(--[\w.-]+)(?:=(.*)|\((.*)\))$/s
        .exec(word)
        ?.slice(1)
        .filter((part) => part !== undefined) ?? word,
  );
  const firstFlag = [...words, "-"].findIndex((word, at) => at > 0 && word.startsWith("-"));
  const variables = words[0]?.startsWith("--") || words.some(isFormula) ? [] : words.slice(1, firstFlag);
  const corrected: string[] = [];
  const unknown: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const [word, value = ""] = words.slice(at);
    const name = word.replace(/^--/, "").replace(/[-_.]/g, "").toLowerCase();
    const replace = (what: string, count: number, ...flags: string[]): void => {
      unknown.push(what);
      corrected.push(...flags);
      at += count;
    };
    if (word === "--y" && !words.includes("--d") && isFormula(value)) replace("a formula", 1, ...formulaFlags(value));
    else if (word === "--variance" && varianceFlags(value)[1] !== value)
      replace(`${word} ${value}`, 1, ...varianceFlags(value));
    else if (at === 1 && variables.length > 1 && !words.includes("--y"))
      replace("a bare list of variables", variables.length - 1, ...listFlags(variables));
    else if (optionOf(word)?.required) corrected.push(word, ...words.slice(++at, at + 1));
    else if (!word.startsWith("--") && !words.includes("--y") && /\s~|~\s|^\w+~[\w+|]+$/.test(word))
      replace("a formula", 0, ...formulaFlags(word));
    else if (optionOf(word) || !word.startsWith("--")) corrected.push(word);
    else if (name === "formula" || name === "fml") replace(word, 1, ...formulaFlags(value));
    else if (name === "vce" || name === "vcov" || name === "se") replace(word, 1, ...varianceFlags(value));
    else if (name === "robust") replace(word, 0, ...varianceFlags(name));
    else if (name === "data" || name === "using") replace(word, 1, value);
    else if (optionOf(flagOf(OPTION_SYNONYMS.get(name) ?? "")))
      replace(word, 1, flagOf(OPTION_SYNONYMS.get(name) as string), value);
    else corrected.push(word);
  }
  if (unknown.length === 0) return;
  const call = shellCommand([command.name(), ...corrected]);
  throw new UsageError("unknown-option", `${command.name()} does not take ${unknown.join(" or ")}. Write: ${call}`);
}
