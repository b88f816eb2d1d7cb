// Pictures of the browser's as frames.

let canvas: OffscreenCanvas | undefined;

/** Throws a SecurityError for a picture of another origin. */
export function pixelsOf(bitmap: ImageBitmap): ImageData {
  const { width, height } = bitmap;
  if (canvas?.width !== width || canvas.height !== height) canvas = new OffscreenCanvas(width, height);
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  pen.globalCompositeOperation = "copy";
  pen.drawImage(bitmap, 0, 0);
  try {
    return pen.getImageData(0, 0, width, height);
  } catch (error) {
    canvas = undefined; // It would stay tainted.
    throw error;
  }
}
