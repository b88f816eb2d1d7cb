// Scans from the camera: outlines each label, beeps once for it, and lists the messages.
const [form, status, video, canvas, list] = ["form", "output", "video", "canvas", "ol"].map((name) =>
  document.querySelector(name),
);
const colours = { unread: "#f44", pending: "#fc0", confirmed: "#0d6" };

form.onsubmit = async (submit) => {
  submit.preventDefault();
  const options = { append: form.elements.append.checked, fullAscii: form.elements.fullAscii.checked };
  const audio = new AudioContext(); // A browser allows sound only after a click.
  const worker = new Worker("worker.js", { type: "module" });
  // A frame is sent only when the worker is done with the last, so it always gets the newest.
  const sendNext = () =>
    video.requestVideoFrameCallback(async (timestamp) => {
      const bitmap = await createImageBitmap(video);
      worker.postMessage({ bitmap, timestamp, options }, [bitmap]);
    });
  worker.onerror = () => (status.textContent = "The scanner could not be loaded.");
  worker.onmessage = ({ data: { result, bitmap, error } }) => {
    if (error) return void (status.textContent = error);
    show(result, bitmap, audio);
    sendNext();
  };
  try {
    for (const control of form.elements) control.disabled = true;
    status.textContent = "";
    if (!navigator.mediaDevices) throw new Error("a camera needs https or localhost");
    const wishes = { video: { width: 1920, facingMode: "environment" } };
    video.srcObject = await navigator.mediaDevices.getUserMedia(wishes);
    await video.play();
    sendNext();
  } catch (error) {
    status.textContent = `No camera: ${error.message}`;
    for (const control of form.elements) control.disabled = false;
    worker.terminate();
  }
};

function show({ labels, events }, bitmap, audio) {
  Object.assign(canvas, { width: bitmap.width, height: bitmap.height });
  const pen = Object.assign(canvas.getContext("2d"), { lineWidth: canvas.width / 240, lineJoin: "round" });
  pen.drawImage(bitmap, 0, 0); // The video underneath has moved on, and the outlines would trail it.
  bitmap.close();
  for (const { corners, state } of labels) {
    pen.strokeStyle = colours[state];
    pen.stroke(new Path2D(`M${corners.map(({ x, y }) => `${x} ${y}`).join("L")}Z`));
  }
  for (const { kind, text } of events) {
    // Anyone can print a label, so its text never becomes HTML.
    if (kind === "message") list.prepend(Object.assign(document.createElement("li"), { textContent: text }));
    if (kind !== "confirmed") continue;
    const beep = new OscillatorNode(audio, { frequency: 1760 });
    beep.connect(audio.destination);
    beep.start();
    beep.stop(audio.currentTime + 0.08);
  }
}
