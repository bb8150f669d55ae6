// Reads linear hypotheses about the effects, such as "a - b", "2*a + b = 1", "a = b = c" or "a, b".
// The effects' names may hold any sign, as in rel=-2 or log(a/b), so they are matched whole and never tokenised.
import { listed, suggestion, UsageError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { LETTERS } from "../table/characters.js";

/** weights' α + constant. A hypothesis says that each of its forms is zero. */
export interface LinearForm {
  weights: number[];
  constant: number;
}

const NUMBER = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i;
/** What cannot come straight after a whole name. */
const CONTINUES = new RegExp(`^([${LETTERS}\\d_.\`]|\\s*[:(])`);

/** a + factor · b */
function added(a: LinearForm, factor: number, b: LinearForm): LinearForm {
  return {
    weights: a.weights.map((weight, at) => weight + factor * b.weights[at]),
    constant: a.constant + factor * b.constant,
  };
}

function isConstant({ weights }: LinearForm): boolean {
  return weights.every((weight) => weight === 0);
}

/** How many characters at the start of `text` spell this name, or zero. Spaces inside brackets do not count. */
function spelling(name: string, text: string): number {
  if (text.startsWith(`\`${name}\``) && !CONTINUES.test(text.slice(name.length + 2))) return name.length + 2;
  let [at, depth] = [0, 0];
  for (const character of name.split("")) {
    if (depth > 0 && character === " ") continue;
    while (text[at] !== character && (text[at] === "`" || (depth > 0 && text[at] === " "))) at++;
    if (text[at++] !== character) return 0;
    depth += Number(character === "(") - Number(character === ")");
  }
  const isInBackquotes = text.slice(0, at).split("`").length % 2 === 0;
  if (isInBackquotes && text[at++] !== "`") return 0;
  return CONTINUES.test(text.slice(at)) || NUMBER.exec(text)?.[0].length === at ? 0 : at;
}

export function parseHypothesis(text: string, names: readonly string[]): LinearForm[] {
  const zero = { weights: names.map(() => 0), constant: 0 };
  let rest = text.trim();
  const fail = (problem: string, code = "bad-test"): never => {
    throw new UsageError(code, `Cannot test "${text}": ${problem}`);
  };
  const skip = (length: number): void => {
    rest = rest.slice(length).trimStart();
  };
  const accept = (...signs: string[]): string | undefined => {
    const sign = signs.find((one) => rest.startsWith(one));
    skip(sign?.length ?? 0);
    return sign;
  };

  const operand = (depth: number): LinearForm => {
    if (depth > LIMITS.nesting) fail("it has too many brackets or signs.");
    const [longest, next] = names
      .map((name, at) => ({ name, at, length: spelling(name, rest) }))
      .filter(({ length }) => length > 0)
      .sort((a, b) => b.length - a.length);
    if (next && /[-+*/=,]/.test(rest.slice(next.length).trimStart()[0]))
      fail(`it could mean "${longest.name}" or "${next.name}". Put backquotes round the name.`);
    if (longest) {
      skip(longest.length);
      return { weights: names.map((_, at) => Number(at === longest.at)), constant: 0 };
    }
    const sign = accept("-", "+");
    if (sign) return added(zero, sign === "-" ? -1 : 1, operand(depth + 1));
    if (accept("(")) {
      const inside = sum(depth + 1);
      return accept(")") ? inside : fail("a bracket is never closed.");
    }
    const [digits] = NUMBER.exec(rest) ?? [];
    if (digits) {
      skip(digits.length);
      return { ...zero, constant: Number(digits) };
    }
    const [word] = /^[^\s,]+/.exec(rest) ?? fail("an effect or a number is missing.");
    const [factor, level] = word.split("=");
    const isLevel = level !== undefined && names.some((name) => name.startsWith(`${factor}=`));
    const hint = isLevel ? " A base level has none: write 0 for it." : suggestion(word, names);
    const known = `Only the treatments' effects can be tested: ${listed(names)}.`;
    return fail(`there is no effect "${word}". ${known}${isLevel || hint.endsWith("?") ? hint : ""}`, "unknown-effect");
  };

  const product = (depth: number): LinearForm => {
    let form = operand(depth);
    for (let sign = accept("*", "/"); sign; sign = accept("*", "/")) {
      const other = operand(depth);
      if (isConstant(other)) form = added(zero, sign === "*" ? other.constant : 1 / other.constant, form);
      else if (sign === "*" && isConstant(form)) form = added(zero, form.constant, other);
      else fail("it is not linear. An effect may only be multiplied or divided by a number.");
    }
    return form;
  };

  const sum = (depth: number): LinearForm => {
    let form = product(depth);
    for (let sign = accept("+", "-"); sign; sign = accept("+", "-"))
      form = added(form, sign === "-" ? -1 : 1, product(depth));
    return form;
  };

  const forms: LinearForm[] = [];
  do {
    const sides = [sum(0)];
    while (accept("==", "=")) sides.push(sum(0));
    forms.push(...(sides.length > 1 ? sides.slice(1).map((right, at) => added(sides[at], -1, right)) : sides));
  } while (accept(","));
  if (rest !== "") fail(`expected +, -, *, /, = or a comma before "${rest}".`);
  if (!forms.every(({ weights, constant }) => [...weights, constant].every(Number.isFinite)))
    fail("it divides by zero, or a number is too large.");
  if (forms.some(isConstant)) fail("a part of it depends on no effect.");
  return forms;
}
