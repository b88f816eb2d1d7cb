// Decodes the page's frames, away from the thread that draws.
import { init, StreamDecoder } from "./scan39/scan39.js";

const canvas = new OffscreenCanvas(1, 1);
const pen = canvas.getContext("2d", { willReadFrequently: true });
let decoder;

onmessage = async ({ data: { bitmap, timestamp, options } }) => {
  try {
    await init();
    decoder ??= new StreamDecoder(options);
    const { width, height } = bitmap;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.drawImage(bitmap, 0, 0);
    const result = decoder.push(pen.getImageData(0, 0, width, height), timestamp);
    postMessage({ result, bitmap }, [bitmap]);
  } catch (error) {
    postMessage({ error: error.message });
  }
};
