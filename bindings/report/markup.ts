// HTML in which every value is text unless it is `Markup` already, so that escaping cannot be forgotten.

export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => ENTITIES[mark]);
}

function write(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(write).join("");
  return content === false || content === undefined ? "" : escapeHtml(String(content));
}

export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, at) => part + write(values[at])).join(""));
}

/** A long name may be broken after the marks that join its words, but never between a minus and its number. */
export function breakable(text: string): Markup {
  if (!/\w{16}/.test(text)) return html`${text}`;
  const pieces = text.split(/(?<=[a-z\d][_:])(?=\w)|(?<=\w=)/i).map(escapeHtml);
  return new Markup(pieces.join("<wbr>").replace(/(?<=[> ])-\d[\d.]*/g, '<span class="number">$&</span>'));
}

/** Plots are drawn in a document, and Node and workers have none of their own. */
export async function someDocument(): Promise<Document> {
  return globalThis.document ?? (await import("linkedom")).parseHTML("<html></html>").document;
}
