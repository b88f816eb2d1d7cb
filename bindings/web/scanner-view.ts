// What a <scan39-scanner> shows.

import type { Label } from "./results.js";

const COLOURS = { unread: "#f44", pending: "#fc0", confirmed: "#0d6" };

const STYLE = `
  :host { display: flex; flex-direction: column; height: min(55vh, 600px); background: #222; color: #fff; }
  :host([hidden]), [hidden] { display: none; }
  [part=view] { position: relative; flex: 1; min-height: 0; }
  video, canvas { position: absolute; width: 100%; height: 100%; object-fit: contain; }
  output { position: absolute; inset: auto 0 0; padding: 0.5em; background: #a00; overflow-wrap: anywhere; }
  output:empty { padding: 0; }
  [part=controls] { display: flex; gap: 0.5em; padding: 0.5em; }
  button, select { font: inherit; min-height: 44px; padding: 0 1em; }
  select { flex: 1; min-width: 0; }
  [aria-pressed=true] { background: #fc0; }`;

/** Without innerHTML and style elements, which a page's Content Security Policy may forbid. */
function make<Name extends keyof HTMLElementTagNameMap>(
  parent: ParentNode,
  name: Name,
  attributes: Record<string, string> = {},
): HTMLElementTagNameMap[Name] {
  const element = parent.appendChild(document.createElement(name));
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, value);
  return element;
}

export class View {
  readonly video: HTMLVideoElement;
  readonly status: HTMLOutputElement;
  readonly toggle: HTMLButtonElement;
  readonly cameras: HTMLSelectElement;
  readonly torch: HTMLButtonElement;
  readonly #canvas: HTMLCanvasElement;

  constructor(root: ShadowRoot) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    Object.assign(root, { adoptedStyleSheets: [sheet] });
    const view = make(root, "div", { part: "view" });
    this.video = Object.assign(make(view, "video", { playsinline: "" }), { muted: true });
    this.#canvas = make(view, "canvas");
    this.status = make(view, "output", { part: "status", role: "alert" });
    const controls = make(root, "div", { part: "controls" });
    this.toggle = make(controls, "button");
    this.cameras = make(controls, "select", { "aria-label": "Camera" });
    this.torch = Object.assign(make(controls, "button"), { textContent: "Torch" });
    this.showStopped();
  }

  showStopped(): void {
    this.video.srcObject = null;
    this.#canvas.width = 0;
    this.toggle.textContent = "Start";
    this.torch.hidden = true;
    this.cameras.hidden = this.cameras.length < 2;
  }

  showCameras(cameras: MediaDeviceInfo[], chosen: string): void {
    const options = cameras.map(({ label, deviceId }, index) => new Option(label || `Camera ${index + 1}`, deviceId));
    this.cameras.replaceChildren(...options);
    this.cameras.value = chosen;
    this.cameras.hidden = cameras.length < 2;
  }

  /** With the frame itself: the video underneath has moved on, and the outlines would trail it. */
  draw(bitmap: ImageBitmap, labels: Label[]): void {
    const canvas = Object.assign(this.#canvas, { width: bitmap.width, height: bitmap.height });
    const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
    Object.assign(pen, { lineWidth: canvas.width / 160, lineJoin: "round" });
    pen.drawImage(bitmap, 0, 0);
    for (const { corners, state } of labels) {
      pen.strokeStyle = COLOURS[state];
      pen.stroke(new Path2D(`M${corners.map(({ x, y }) => `${x} ${y}`).join("L")}Z`));
    }
  }
}
