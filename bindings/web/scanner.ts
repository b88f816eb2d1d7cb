// Importing this defines the element <scan39-scanner>.

import type { StreamOptions } from "./options.js";
import type { StreamResult } from "./results.js";
import { Link } from "./scanner-link.js";
import { View } from "./scanner-view.js";
import type { Request } from "./scanner-worker.js";
import { Scan39Error } from "./wasm.js";

/** From one start to the next stop. */
interface Run {
  link: Link;
  track?: MediaStreamTrack;
  /** Counts the cameras that were asked for, so that a late one is known. */
  openings: number;
  /** The timer that closes a read cycle for which no frames come. */
  cycleLimit?: number;
}

/**
 * Scans from a camera, with buttons to start and stop, choose a camera and light its torch.
 *
 * Its events are CustomEvents: "scan" and "noread" have a StreamEvent for their detail, "cycle" a CycleResult,
 * "result" each StreamResult and "error" an Error. "start" and "stop" have none.
 */
export class Scan39Scanner extends HTMLElement {
  /** They take effect at the next start. The attribute `options` may hold them as JSON. */
  declare options?: Omit<StreamOptions, "otherReader">;
  readonly #view = new View(this.attachShadow({ mode: "open" }));
  #run?: Run;
  #options: StreamOptions = {};
  #camera = "";

  constructor() {
    super();
    // What these throw has been shown, and has come as an "error" event.
    const quietly = (action: () => Promise<void>) => () => action().catch(() => {});
    this.#view.toggle.onclick = quietly(() => (this.running ? this.stop() : this.start()));
    this.#view.cameras.onchange = quietly(() => this.useCamera(this.#view.cameras.value));
    this.#view.torch.onclick = quietly(() => this.setTorch(!this.torch));
  }

  connectedCallback(): void {
    if (this.hasAttribute("autostart")) this.start().catch(() => {});
  }

  disconnectedCallback(): void {
    void this.stop();
  }

  get running(): boolean {
    return this.#run !== undefined;
  }

  /** The deviceId of the camera that is in use or chosen. Empty stands for the one at the back. */
  get camera(): string {
    return this.#run?.track?.getSettings().deviceId ?? this.#camera;
  }

  get hasTorch(): boolean {
    return this.#run?.track?.getCapabilities?.().torch === true;
  }

  get torch(): boolean {
    return this.hasTorch && this.#view.torch.getAttribute("aria-pressed") === "true";
  }

  /** A browser names them only once the user has allowed one. */
  async cameras(): Promise<MediaDeviceInfo[]> {
    const devices = (await navigator.mediaDevices?.enumerateDevices()) ?? [];
    return devices.filter(({ kind }) => kind === "videoinput");
  }

  /** Rejects for a wrong option, or when there is no camera. */
  async start(): Promise<void> {
    if (this.#run) return;
    const run = (this.#run = { link: new Link(), openings: 0 });
    this.#view.status.textContent = "";
    this.#view.toggle.textContent = "Stop";
    await this.#stoppingOnError(run, async () => {
      this.#options = { ...JSON.parse(this.getAttribute("options") ?? "{}"), ...this.options };
      await run.link.ask({ call: "open", options: this.#options });
      await this.#openCamera(run);
    });
    if (this.#run !== run) return;
    this.#emit("start");
    void this.#scan(run);
  }

  /** Frees the camera at once. The stream's last events come before "stop". */
  async stop(): Promise<void> {
    const run = this.#run;
    if (!run) return;
    this.#run = undefined;
    clearTimeout(run.cycleLimit);
    run.track?.stop();
    this.#view.showStopped();
    // Without a decoder there is nothing to finish, and the reason has been told.
    await this.#ask(run, { call: "finish" }).catch(() => {});
    run.link.close();
    this.#emit("stop");
  }

  /** Changes to that one of cameras(), now or at the next start. */
  async useCamera(deviceId: string): Promise<void> {
    this.#camera = deviceId;
    const run = this.#run;
    if (run) await this.#stoppingOnError(run, () => this.#openCamera(run));
  }

  async setTorch(on: boolean): Promise<void> {
    try {
      if (!this.hasTorch) throw new Scan39Error("the camera has no torch");
      await this.#run?.track?.applyConstraints({ advanced: [{ torch: on }] });
      this.#view.torch.setAttribute("aria-pressed", String(on));
    } catch (error) {
      throw this.#report(error);
    }
  }

  // These are as in a StreamDecoder, and reject unless it is running.

  async trigger(token = 0): Promise<void> {
    const run = this.#running();
    const asked = this.#ask(run, { call: "trigger", token });
    clearTimeout(run.cycleLimit);
    const close = () => this.#ask(run, { call: "endCycle" }, true).catch(() => {});
    run.cycleLimit = setTimeout(close, this.#options.cycle);
    await asked;
  }

  async endCycle(): Promise<void> {
    await this.#ask(this.#running(), { call: "endCycle" });
  }

  async pause(): Promise<void> {
    await this.#ask(this.#running(), { call: "pause" });
  }

  async resume(): Promise<void> {
    await this.#ask(this.#running(), { call: "resume" });
  }

  async reset(): Promise<void> {
    await this.#ask(this.#running(), { call: "reset" });
  }

  #running(): Run {
    if (!this.#run) throw new Scan39Error("the scanner is not running");
    return this.#run;
  }

  async #stoppingOnError(run: Run, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (this.#run !== run) return; // It was stopped meanwhile, which is no fault.
      const reported = this.#report(error);
      await this.stop();
      throw reported;
    }
  }

  async #openCamera(run: Run): Promise<void> {
    if (this.#run !== run) return;
    if (!navigator.mediaDevices) throw new Scan39Error("No camera: it needs https or localhost");
    const opening = ++run.openings;
    const isCurrent = () => this.#run === run && run.openings === opening;
    run.track?.stop(); // A phone opens one at a time.
    const which = this.#camera ? { deviceId: { exact: this.#camera } } : { facingMode: "environment" };
    const stream = await navigator.mediaDevices.getUserMedia({ video: { width: 1920, ...which } }).catch((error) => {
      this.#camera = "";
      throw new Scan39Error(`No camera: ${error.message || error.name}`);
    });
    const [track] = stream.getVideoTracks();
    if (!isCurrent()) return track.stop();
    run.track = track;
    track.onended = () => {
      this.#report(new Scan39Error("The camera is gone"));
      void this.stop();
    };
    this.#view.video.srcObject = stream;
    this.#view.torch.hidden = !this.hasTorch;
    this.#view.torch.setAttribute("aria-pressed", "false");
    this.#view.showCameras(await this.cameras(), this.camera);
    await this.#view.video.play().catch((error) => isCurrent() && Promise.reject(error));
  }

  /** A frame is sent only when the worker is done with the last, so it always gets the newest. */
  async #scan(run: Run): Promise<void> {
    const { video, status } = this.#view;
    for (let fault = ""; ; ) {
      const timestamp = await new Promise<number>((resolve) => video.requestVideoFrameCallback(resolve));
      if (this.#run !== run) return;
      try {
        await this.#ask(run, { call: "push", bitmap: await createImageBitmap(video), timestamp });
        if (fault) status.textContent = fault = "";
      } catch (error) {
        // One bad frame ends nothing, and a fault that stays is told once.
        if (this.#run === run && (error as Error).message !== fault) fault = this.#report(error).message;
      }
    }
  }

  async #ask(run: Run, request: Request, isTimeLimit = false): Promise<void> {
    const { result, bitmap } = await run.link.ask(request);
    if (result && bitmap && this.#run === run) this.#view.draw(bitmap, result.labels);
    bitmap?.close();
    if (result && result.cycle && isTimeLimit) result.cycle.end = "time_limit";
    if (result) this.#tell(result);
  }

  #tell(result: StreamResult): void {
    this.#emit("result", result);
    for (const event of result.events) {
      if (event.kind === "message") this.#emit("scan", event);
      if (event.kind === "no_read") this.#emit("noread", event);
    }
    if (result.cycle) this.#emit("cycle", result.cycle);
  }

  #report(thrown: unknown): Error {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    this.#view.status.textContent = error.message;
    this.#emit("error", error);
    return error;
  }

  #emit(type: string, detail?: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}

declare global {
  interface HTMLElementTagNameMap {
    "scan39-scanner": Scan39Scanner;
  }
}

if (!customElements.get("scan39-scanner")) customElements.define("scan39-scanner", Scan39Scanner);
