/** @import {Capture, Finding, Waves} from './types.js' */
/** @import {Scene} from './scope-paint.js' */
import { call, coalesce } from './api.js';
import { gutterOf, heightOf, Painter, RULER } from './scope-paint.js';

const NARROWEST = 5;
const MOST_COLUMNS = 4096;
const CLICK_SLOP = 4;

/** Zoomable waveforms. The server sums up the window a column at a time, so a capture's size never reaches the page. */
export class Scope {
  /** @type {Scene} */
  #scene = {
    window: { from: 0, to: 1 },
    extent: { from: 0, to: 1 },
    summary: null,
    lanes: [],
    findings: [],
    chosen: null,
    cursor: 0,
  };
  /** @type {?Capture} */
  #capture = null;
  /** @type {Map<number, number>} */
  #pointers = new Map();
  #canvas;
  #onSeek;
  #frame = 0;
  #dragged = 0;
  #isScrubbing = false;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {(time: number) => void} onSeek
   */
  constructor(canvas, onSeek) {
    this.#canvas = canvas;
    this.#onSeek = onSeek;
    new ResizeObserver(() => this.pan(0)).observe(canvas);
    canvas.addEventListener('wheel', event => this.#wheel(event), { passive: false });
    canvas.addEventListener('pointerdown', event => this.#press(event));
    canvas.addEventListener('pointermove', event => this.#move(event));
    canvas.addEventListener('pointercancel', event => this.#pointers.delete(event.pointerId));
    canvas.addEventListener('pointerup', event => {
      if (this.#pointers.delete(event.pointerId) && this.#dragged < CLICK_SLOP) onSeek(this.#timeAt(event.offsetX));
    });
  }

  /** The nanoseconds in one pixel. */
  get resolution() {
    return this.#span / this.#plotWidth;
  }

  get #span() {
    return this.#scene.window.to - this.#scene.window.from;
  }

  get #plotWidth() {
    return Math.max(1, this.#canvas.clientWidth - gutterOf(this.#canvas.clientWidth));
  }

  /**
   * @param {Capture} capture
   * @param {boolean} keepsWindow
   */
  show(capture, keepsWindow) {
    this.#capture = capture;
    const extent = { from: capture.start_ns, to: Math.max(capture.end_ns, capture.start_ns + NARROWEST) };
    this.#scene = { ...this.#scene, extent, summary: null, findings: capture.findings, chosen: null };
    if (keepsWindow) this.pan(0);
    else this.fit();
  }

  fit() {
    this.#look(this.#scene.extent.from, Infinity);
  }

  /**
   * @param {number} factor Below 1 zooms in.
   * @param {number} [about] The time that stays in place: by default the cursor, if it is in view.
   */
  zoom(factor, about) {
    const { window, cursor } = this.#scene;
    const pivot = about ?? (cursor >= window.from && cursor <= window.to ? cursor : window.from + this.#span / 2);
    const span = Math.max(NARROWEST, this.#span * factor);
    this.#look(pivot - ((pivot - window.from) * span) / this.#span, span);
  }

  /** @param {number} widths */
  pan(widths) {
    this.#look(this.#scene.window.from + widths * this.#span, this.#span);
  }

  /**
   * @param {Finding} finding
   * @param {number} span
   */
  jump(finding, span) {
    this.#scene.chosen = finding;
    this.#look(finding.time_ns - span / 2, span);
  }

  /**
   * Moves the cursor, and the window with it if it would be out of view.
   * @param {number} time
   */
  point(time) {
    const { from, to } = this.#scene.window;
    this.#scene.cursor = time;
    if (time < from || time > to) this.#look(time - this.#span / 2, this.#span);
    else this.#repaint();
  }

  /**
   * @param {number} from
   * @param {number} wanted
   */
  #look(from, wanted) {
    const { extent } = this.#scene;
    const span = Math.min(wanted, extent.to - extent.from);
    const start = Math.max(extent.from, Math.min(from, extent.to - span));
    this.#scene.window = { from: start, to: start + span };
    this.#repaint();
    this.#fetch();
  }

  #fetch = coalesce(async () => {
    const [capture, { window }] = [this.#capture, this.#scene];
    if (!capture || this.#canvas.clientWidth === 0) return;
    const columns = Math.min(MOST_COLUMNS, Math.round(this.#plotWidth));
    const query = new URLSearchParams({ from: String(window.from), to: String(window.to), columns: String(columns) });
    /** @type {?Waves} */
    const waves = await call('GET', `capture/waves?${query}`).catch(() => null);
    if (!waves || capture !== this.#capture) return;

    const pins = Object.entries(capture.pins);
    const rank = (/** @type {number} */ channel) => pins.findIndex(([, name]) => name === `@${channel}`) >>> 0;
    this.#scene.summary = { window, columns, waves };
    this.#scene.lanes = waves.lanes
      .map(lane => lane.channel)
      .sort((one, other) => rank(one) - rank(other) || one - other)
      .map(channel => ({
        channel,
        role: pins[rank(channel)]?.[0],
        name: capture.channels.find(each => each.index === channel)?.name ?? '',
      }));
    Object.assign(this.#canvas.dataset, window);
    this.#repaint();
  });

  #repaint() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      const [canvas, height, pen] = [this.#canvas, heightOf(this.#scene.lanes.length), this.#canvas.getContext('2d')];
      if (!pen || canvas.clientWidth === 0) return;
      canvas.style.height = `${height}px`;
      [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, height * devicePixelRatio];
      pen.scale(devicePixelRatio, devicePixelRatio);
      new Painter(pen, this.#scene, canvas.clientWidth).paint();
    });
  }

  /** @param {number} x */
  #timeAt(x) {
    return this.#scene.window.from + Math.max(0, x - gutterOf(this.#canvas.clientWidth)) * this.resolution;
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    // Over the labels, the wheel scrolls the page as usual.
    if (event.offsetX < gutterOf(this.#canvas.clientWidth)) return;
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY))
      this.pan(((event.deltaX || event.deltaY) * pixels) / this.#plotWidth);
    else this.zoom(2 ** ((event.deltaY * pixels) / 150), this.#timeAt(event.offsetX));
  }

  /** @param {PointerEvent} event */
  #press(event) {
    this.#canvas.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, event.offsetX);
    this.#dragged = this.#pointers.size > 1 ? Infinity : 0;
    this.#isScrubbing = event.offsetY < RULER;
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const [before, x] = [this.#pointers.get(event.pointerId), event.offsetX];
    if (before === undefined) return;
    this.#pointers.set(event.pointerId, x);
    this.#dragged += Math.abs(x - before);
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other !== undefined)
      this.zoom(Math.max(20, Math.abs(before - other)) / Math.max(20, Math.abs(x - other)), this.#timeAt(other));
    else if (this.#isScrubbing) this.#onSeek(this.#timeAt(Math.min(x, this.#canvas.clientWidth)));
    else this.pan((before - x) / this.#plotWidth);
  }
}
