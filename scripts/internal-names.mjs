// Chooses the property names that the core bundle may shorten. No minifier can, since it cannot tell which are private.
// A name qualifies if an internal class or type declares it, and nothing outside the bundle or in its data can spell it.
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";
import { parseSync } from "vite";

/** @typedef {{ type: string, [field: string]: any }} Node */

const MEMBERS = ["TSPropertySignature", "TSMethodSignature", "PropertyDefinition", "MethodDefinition"];
const DECLARATIONS = ["TSInterfaceDeclaration", "TSTypeAliasDeclaration", "ClassDeclaration", "FunctionDeclaration"];
/** What the bundle asks of WebAssembly and Node, beyond the language's own built-ins. */
const HOST_FILES = /engine\/(instance|memory|address-space)\.ts$|^node_modules/;

const read = (/** @type {string} */ path) => readFileSync(path, "utf8");
/** Text in a type spells nothing at run time. @param {string} path */
const parse = (path) => nodesOf(parseSync(path, read(path)).program, "TSLiteralType");

/** Every node under this one, but those under a node of the type `skipped`. @param {any} node @param {Node[]} found */
function nodesOf(node, skipped = "", found = []) {
  if (typeof node !== "object" || node === null || node.type === skipped) return found;
  if (node.type) found.push(node);
  for (const field in node) nodesOf(node[field], skipped, found);
  return found;
}

/** @param {Node[]} nodes @returns {string[]} */
const membersIn = (nodes) => nodes.flatMap(({ type, key }) => (MEMBERS.includes(type) && key.name) || []);

/** What a file exports, without the bodies of its functions. @param {string} path */
function exportsOf(path) {
  const exported = parse(path).filter(({ type }) => type === "ExportNamedDeclaration");
  return nodesOf(exported, "BlockStatement");
}

/** The members of every type that the entry point's exports lead to. @param {Node[]} exported @param {Node[][]} files */
function publicNames(exported, files) {
  const declarations = files.flatMap((file) =>
    file.flatMap((node) => (DECLARATIONS.includes(node.type) ? [{ name: node.id?.name, node, file }] : [])),
  );
  // A name means the declaration in its own file, or else any that has it.
  const mentioned = (/** @type {Node[]} */ nodes, /** @type {Node[]} */ from = []) =>
    nodes.flatMap(({ typeName, expression, local, id }) => {
      const wanted = (typeName ?? expression ?? local ?? id)?.name;
      const named = wanted ? declarations.filter(({ name }) => name === wanted) : [];
      const own = named.filter(({ file }) => file === from);
      return own.length > 0 ? own : named;
    });
  const reached = new Set(mentioned(exported));
  const names = membersIn(exported);
  for (const { node, file } of reached) {
    const nodes = nodesOf(node, "BlockStatement");
    names.push(...membersIn(nodes));
    for (const next of mentioned(nodes, file)) reached.add(next);
  }
  return names;
}

/** Keys that serve as text: those of a TABLE, and of an object that is listed where it is written. @param {Node} node */
function tableKeys({ type, id, init, callee, arguments: given }) {
  const isTable = type === "VariableDeclarator" && /^[A-Z_]+$/.test(id.name);
  const object = isTable ? init : callee?.object?.name === "Object" ? given[0] : undefined;
  return ((object?.expression ?? object)?.properties ?? []).map((/** @type {Node} */ { key }) => key?.name);
}

/** The properties that a file reads or writes. @param {Node} node */
const propertyOf = ({ key, property }) => (key ?? property)?.name;

function builtInNames() {
  const folders = readdirSync("node_modules/@typescript").map((name) => `node_modules/@typescript/${name}/lib`);
  const files = folders.flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
  const text = files.filter((path) => /lib\.es.*\.d\.ts$/.test(path)).map(read);
  if (text.length === 0) throw new Error("TypeScript's declarations of the built-ins were not found.");
  return text.join("\n").match(/(?<=^\s+(readonly |get )?)\w+(?=\??[:(<])/gm) ?? [];
}

/**
 * A pattern for esbuild's `mangleProps`.
 * @param {string} entry @param {import("esbuild").BuildOptions} options
 */
export async function internalNames(entry, options) {
  const { metafile } = await build({ ...options, entryPoints: [entry], format: "esm", write: false, metafile: true });
  const inputs = Object.keys(metafile.inputs);
  if (inputs.some((path) => path.endsWith("?bundled"))) throw new Error("A worker would not share the short names.");
  // A file of types alone is no input, so the inputs' folders are read whole.
  const folders = new Set(inputs.filter((path) => path.endsWith(".ts")).map(dirname));
  const sources = [...folders].flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
  const parsed = new Map(sources.filter((path) => path.endsWith(".ts")).map((path) => [path, parse(path)]));
  const all = [...parsed.values()].flat();
  const bundled = inputs.flatMap((path) => parsed.get(path) ?? []);
  const kept = new Set([
    ...publicNames([entry, "bindings/result.ts"].flatMap(exportsOf), [...parsed.values()]),
    ...builtInNames(),
    ...inputs.flatMap((path) => (HOST_FILES.test(path) ? parse(path).map(propertyOf) : [])),
    ...bundled.flatMap(tableKeys),
    ...bundled.map(({ value }) => value?.cooked ?? value),
  ]);
  const fields = parse("bindings/engine/boundary.generated.ts").flatMap(({ key }) => key?.name ?? []);
  const internal = new Set([...membersIn(all), ...fields].filter((name) => name.length > 2 && !kept.has(name)));
  return new RegExp(`^(${[...internal].join("|")})$`);
}
