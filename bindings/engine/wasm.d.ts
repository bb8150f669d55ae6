// The build embeds a binary as hexadecimal text.
declare module "*.wasm" {
  const hex: string;
  export default hex;
}
