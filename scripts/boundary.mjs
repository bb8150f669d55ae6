// A transform of the AssemblyScript compiler. It writes the TypeScript side of the WebAssembly boundary from what the
// compiler itself laid out: each record's fields, each kernel's parameters, and the exported constants. TypeScript
// names every field and argument, so a change on one side alone fails the type check, and with it the build.
import { writeFileSync } from "node:fs";
import { ElementKind, NodeKind } from "assemblyscript";
import { Transform } from "assemblyscript/transform";

const BOUNDARY = "bindings/engine/boundary.generated.ts";

const PRELUDE = `// Written by scripts/boundary.mjs from assembly/. Do not edit.
/** A place in the engine's memory, or something that has one. Zero is null. */
export type Address = number | { readonly address: number };
export interface Views { readonly ints: Int32Array; readonly doubles: Float64Array }
export interface Layout<Fields> { readonly bytes: number; write(views: Views, address: number, fields: Fields): void }
export type Exports = Record<string, (...args: number[]) => number>;
const at = (place: Address): number => (typeof place === "number" ? place : place.address);
`;

/** How a value of this type is given in TypeScript, and turned into a number. */
function slot(name, type) {
  const kind = type.toString();
  if (kind === "bool") return { declared: `${name}: boolean`, value: `+f.${name}` };
  if (type.isReference || kind === "usize") return { declared: `${name}: Address`, value: `at(f.${name})` };
  return { declared: `${name}: number`, value: `f.${name}` };
}

const fieldsType = (slots) => `{ ${slots.map(({ declared }) => declared).join("; ")} }`;

function record(instance) {
  const fields = [...instance.members.values()]
    .filter((member) => member.kind === ElementKind.PropertyPrototype && member.isField)
    .map(({ instance: { name, type, memoryOffset } }) => {
      // 64-bit integers are the kernels' own state.
      const view = { f64: "doubles", u64: "", i64: "" }[type.toString()] ?? "ints";
      if (view === "ints" && type.byteSize !== 4) throw new Error(`${instance.name}.${name} must have 32 or 64 bits.`);
      return { name, view, index: memoryOffset / (view === "ints" ? 4 : 8), ...slot(name, type) };
    })
    .filter(({ view }) => view);
  const places = (wanted) => fields.filter(({ view }) => view === wanted).map(({ name, index }) => `${name}: ${index}`);
  const views = [...new Set(fields.map(({ view }) => view))].join();
  // Most records are a run of words. Their writers then differ only in the fields' names, and compress well.
  const isRun = views === "ints" && fields.every(({ index }, at) => index === at);
  const store = ({ view, index, value }) =>
    `${view}[${isRun ? "word++" : `(address >>> ${view === "ints" ? 2 : 3}) + ${index}`}] = ${value};`;
  const body = `${isRun ? "let word = address >>> 2; " : ""}${fields.map(store).join(" ")}`;
  const writer = `write({ ${views} }: Views, address: number, f: ${fieldsType(fields)}): void { ${body} }`;
  const alignment = views === "ints" ? 4 : 8;
  // The places of the fields stand apart, so that a bundle holds only those that it reads.
  return `export const ${instance.name}Record = {
  bytes: ${Math.ceil(instance.nextMemoryOffset / alignment) * alignment},
  ${fields.length > 0 ? writer : ""}
};
export const ${instance.name}Ints = { ${places("ints").join(", ")} };
export const ${instance.name}Doubles = { ${places("doubles").join(", ")} };`;
}

const isTaskKernel = (instance) => instance.getParameterName(0) === "task";

function kernel({ name, instance }, number) {
  const { parameterTypes, returnType } = instance.signature;
  const slots = parameterTypes.map((type, index) => slot(instance.getParameterName(index), type));
  const isTask = isTaskKernel(instance);
  const given = isTask ? slots.slice(2) : slots;
  if (isTask && given.length > 8) throw new Error(`${name} takes over eight arguments. Gather them in a record.`);
  const [head, values] = [`${name}: (f: ${fieldsType(given)})`, given.map(({ value }) => value).join(", ")];
  const result = returnType.toString() === "void" ? "unknown" : "number";
  return {
    isTask,
    code: isTask ? `${head}: number[] => [${values}]` : `${head}: ${result} => raw[${number}](${values})`,
  };
}

export default class Boundary extends Transform {
  afterInitialize(program) {
    const files = [...program.filesByName.values()].filter(({ source }) => !source.isLibrary);
    const elements = files.flatMap((file) =>
      [...(file.members?.values() ?? [])].filter(({ parent }) => parent === file),
    );
    const records = elements
      .filter(({ kind, declaration }) => kind === ElementKind.ClassPrototype && !declaration.isGeneric)
      .map((prototype) => program.resolver.resolveClass(prototype, null))
      .filter(({ nextMemoryOffset }) => nextMemoryOffset > 0);
    const constants = files
      .flatMap((file) => [...(file.exports?.values() ?? [])].filter(({ parent }) => parent === file))
      .filter(
        ({ kind, declaration }) => kind === ElementKind.Global && declaration.initializer.kind === NodeKind.Literal,
      )
      .map(({ name, declaration }) => `export const ${name} = ${declaration.initializer.range};`);
    const entry = files.find(({ source }) => source.normalizedPath.endsWith("assembly/index.ts"));
    this.exported = [...entry.exports]
      .map(([name, prototype]) => ({ name, instance: program.resolver.resolveFunction(prototype, null) }))
      .sort((a, b) => isTaskKernel(b.instance) - isTaskKernel(a.instance));
    const kernels = this.exported.map(kernel);
    const listed = (isTask) =>
      kernels
        .filter((one) => one.isTask === isTask)
        .map(({ code }) => `  ${code},\n`)
        .join("");
    const parts = [
      PRELUDE,
      ...constants,
      ...records.map(record),
      `/** The arguments, after (task, thread), of each kernel that does one slice of a job. */\nexport const TASK_KERNELS = {\n${listed(true)}};`,
      `export const bindKernels = (raw: Exports) => ({\n${listed(false)}});`,
    ];
    // Both engines have the same boundary.
    if (!program.options.sharedMemory) writeFileSync(BOUNDARY, `${parts.join("\n")}\n`);
  }

  /** Each kernel is exported under its number, which is smaller than its name. Those of TASK_KERNELS come first. */
  afterCompile(module) {
    this.exported.forEach(({ name, instance }, number) => {
      module.removeExport(name);
      module.addFunctionExport(instance.internalName, String(number));
    });
  }
}
