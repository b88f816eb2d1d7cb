// Scans from the camera: beeps once for each label, and lists the messages with the newest first.
import "./scan39/scanner.js";

const [scanner, form, list] = ["scan39-scanner", "form", "ol"].map((name) => document.querySelector(name));
let audio;

form.onchange = async () => {
  scanner.options = { append: form.elements.append.checked, fullAscii: form.elements.fullAscii.checked };
  if (!scanner.running) return;
  await scanner.stop();
  await scanner.start();
};
form.onchange(); // A browser may have kept the boxes checked.

// A browser allows sound only after a click.
scanner.addEventListener("click", () => (audio ??= new AudioContext()));

scanner.addEventListener("scan", ({ detail: { text } }) => {
  // Anyone can print a label, so its text never becomes HTML.
  list.prepend(Object.assign(document.createElement("li"), { textContent: text }));
});

scanner.addEventListener("result", ({ detail: { events } }) => {
  for (const { kind } of events) {
    if (kind !== "confirmed" || !audio) continue;
    const beep = new OscillatorNode(audio, { frequency: 1760 });
    beep.connect(audio.destination);
    beep.start();
    beep.stop(audio.currentTime + 0.08);
  }
});
