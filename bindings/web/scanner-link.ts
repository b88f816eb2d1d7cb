// A <scan39-scanner>'s end of its worker.

import type { Reply, Request } from "./scanner-worker.js";
import { Scan39Error } from "./wasm.js";

export class Link {
  readonly #worker = new Worker(new URL("scanner-worker.js", import.meta.url), { type: "module" });
  readonly #waiting: ((reply: Reply) => void)[] = [];
  #fault?: string;

  constructor() {
    this.#worker.onmessage = ({ data }) => this.#waiting.shift()?.(data);
    this.#worker.onerror = () => this.close("the scanner could not be loaded");
  }

  async ask(request: Request): Promise<Reply> {
    if (this.#fault) throw new Scan39Error(this.#fault);
    this.#worker.postMessage(request, request.call === "push" ? [request.bitmap] : []);
    const reply = await new Promise<Reply>((resolve) => this.#waiting.push(resolve));
    if (reply.error !== undefined) throw new Scan39Error(reply.error);
    return reply;
  }

  /** What is unanswered, and all that is asked later, fails with `fault`. */
  close(fault = "the scanner has stopped"): void {
    this.#fault ??= fault;
    this.#worker.terminate();
    for (const resolve of this.#waiting.splice(0)) resolve({ error: fault });
  }
}
