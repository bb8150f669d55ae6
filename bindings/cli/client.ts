// The command that the Python package runs. It reads a request, prints the positions of the columns that it wants, reads
// those, and prints the answer. Each reply is a line of JSON: a value, or an error.
import { parseCall } from "../api/table.js";
import { answerOf } from "../client/answer.js";
import { Call, type Request } from "../client/call.js";
import { type ColumnHeader, frameColumn } from "../client/frame.js";
import { packError } from "../threads/port.js";
import { runFit } from "./run.js";

const LINE_FEED = 10;

export async function serveClient(): Promise<void> {
  const input = new Messages(process.stdin[Symbol.asyncIterator]());
  const reply = (message: object): boolean => process.stdout.write(`${JSON.stringify(message)}\n`);
  try {
    const { names, options } = await input.json<Request>();
    const { threads, ...modelOptions } = options;
    const call = new Call({ names, options: modelOptions });
    reply({ value: call.wanted });
    for (const position of call.wanted) {
      const header = await input.json<ColumnHeader>();
      const buffer = await input.bytes(header.bytes);
      call.receive(position, () => frameColumn(header, buffer));
    }
    const { table, model } = call;
    const result = await runFit(table, model, parseCall([...table.keys()], model), { threads: threads ?? undefined });
    reply({ value: answerOf(result) });
  } catch (error) {
    reply({ error: packError(error) });
  } finally {
    process.stdin.destroy();
  }
}

/** Lines and runs of bytes, from one stream. */
class Messages {
  private readonly chunks: AsyncIterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);

  constructor(chunks: AsyncIterator<Buffer>) {
    this.chunks = chunks;
  }

  async json<Message>(): Promise<Message> {
    const parts: Buffer[] = [];
    do parts.push(await this.take((held) => held.indexOf(LINE_FEED) + 1 || held.length));
    while (parts.at(-1)?.at(-1) !== LINE_FEED);
    return JSON.parse(Buffer.concat(parts).toString());
  }

  async bytes(length: number): Promise<ArrayBuffer> {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length; ) filled += (await this.take(() => length - filled)).copy(bytes, filled);
    return bytes.buffer;
  }

  /** The start of the next chunk, up to the length that `most` gives. */
  private async take(most: (held: Buffer) => number): Promise<Buffer> {
    if (this.held.length === 0) {
      const { done, value } = await this.chunks.next();
      if (done) throw new Error("The input ended early.");
      this.held = value;
    }
    const part = this.held.subarray(0, most(this.held));
    this.held = this.held.subarray(part.length);
    return part;
  }
}
