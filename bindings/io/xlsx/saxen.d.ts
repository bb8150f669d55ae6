// The part of saxen that is used. It ships no types.
declare module "saxen" {
  type Attributes = () => Record<string, string> | false;
  export class Parser {
    on(event: "openTag", handler: (name: string, attributes: Attributes) => void): this;
    on(event: "closeTag" | "text" | "cdata", handler: (text: string) => void): this;
    on(event: "error", handler: (error: Error) => void): this;
    parse(xml: string): void;
  }
}
