// The build embeds a binary as text.
declare module "*.wasm" {
  const text: string;
  export default text;
}
