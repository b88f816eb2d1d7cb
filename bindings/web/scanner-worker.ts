// Decodes the frames of a <scan39-scanner>, away from the thread that draws.

import { pixelsOf } from "./pixels.js";
import { init, StreamDecoder, type StreamOptions, type StreamResult } from "./scan39.js";

export type Request =
  | { call: "open"; options: StreamOptions }
  | { call: "push"; bitmap: ImageBitmap; timestamp: number }
  | { call: "trigger"; token: number }
  | { call: "endCycle" | "finish" | "pause" | "resume" | "reset" };

/** One for each request, in their order. A frame's bitmap comes back. */
export interface Reply {
  result?: StreamResult | void;
  bitmap?: ImageBitmap;
  error?: string;
}

let decoder: StreamDecoder;

async function answer(request: Request): Promise<Reply> {
  switch (request.call) {
    case "open":
      await init();
      decoder = new StreamDecoder(request.options);
      return {};
    case "push":
      try {
        return { result: decoder.push(pixelsOf(request.bitmap), request.timestamp), bitmap: request.bitmap };
      } catch (error) {
        request.bitmap.close();
        throw error;
      }
    case "trigger":
      return { result: decoder.trigger(request.token) };
    default:
      return { result: decoder[request.call]() };
  }
}

let turn = Promise.resolve();

onmessage = ({ data }: MessageEvent<Request>) => {
  turn = turn
    .then(() => answer(data))
    .then((reply) => postMessage(reply, { transfer: reply.bitmap ? [reply.bitmap] : [] }))
    .catch((error) => postMessage({ error: error.message }));
};
