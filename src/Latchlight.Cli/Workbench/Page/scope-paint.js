/** @import {Finding, Waves} from './types.js' */
import { formatTime } from './dom.js';

/**
 * @typedef {{from: number, to: number}} Window Times in nanoseconds.
 * @typedef {{channel: number, name: string, role?: string}} Lane
 * @typedef {object} Scene
 * @property {Window} window
 * @property {Window} extent The whole capture.
 * @property {?{window: Window, columns: number, waves: Waves}} summary The last that arrived, which may be of another window.
 * @property {Lane[]} lanes
 * @property {Finding[]} findings
 * @property {?Finding} chosen
 * @property {number} cursor
 */

export const RULER = 26;
const STATES = 30;
const LANE = 32;
const INK = { text: '#e7e9ec', dim: '#9aa2ad', grid: '#1e2228', well: '#0b0c0e', pin: '#5fdc8b', other: '#67788c' };
const [AMBER, RED] = ['#ffb13d', '#ff7468'];

export const gutterOf = (/** @type {number} */ width) => (width < 600 ? 58 : 132);
export const heightOf = (/** @type {number} */ lanes) => RULER + STATES + lanes * LANE + 6;

/** Paints one frame of the waveforms, in CSS pixels. */
export class Painter {
  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Scene} scene
   * @param {number} width
   */
  constructor(pen, scene, width) {
    this.pen = pen;
    this.scene = scene;
    this.width = width;
    this.gutter = gutterOf(width);
    this.height = heightOf(scene.lanes.length);
  }

  paint() {
    const { pen, scene } = this;
    pen.font = `11px ${getComputedStyle(pen.canvas).getPropertyValue('--mono')}`;
    pen.textBaseline = 'middle';
    this.#ruler();
    this.#states();
    scene.lanes.forEach((lane, index) => this.#lane(lane, RULER + STATES + index * LANE));
    for (const finding of scene.findings) this.#marker(finding.time_ns, finding.severity === 'error' ? RED : AMBER, [3, 3]);
    this.#marker(scene.cursor, INK.text, []);
    this.#fault();
    this.#labels();
  }

  /** @param {number} time */
  #x(time) {
    const { from, to } = this.scene.window;
    return this.gutter + ((time - from) / (to - from)) * (this.width - this.gutter);
  }

  /**
   * Until the summary of a new window arrives, the last one is stretched to fit.
   * @param {number} column
   */
  #columnX(column) {
    const { window, columns } = this.scene.summary ?? { window: this.scene.window, columns: 1 };
    const [left, right] = [this.#x(window.from), this.#x(window.to)];
    return Math.max(-1, Math.min(this.width + 1, left + (column / columns) * (right - left)));
  }

  /** Far into a capture and closely zoomed, the ticks count from the first, whose full time would not fit beside each. */
  #ruler() {
    const { pen } = this;
    const { from, to } = this.scene.window;
    const rough = ((to - from) / (this.width - this.gutter)) * 100;
    const decade = 10 ** Math.floor(Math.log10(rough));
    const step = decade * ([1, 2, 5].find(factor => factor * decade >= rough) ?? 10);
    const first = Math.ceil(from / step) * step;
    const isRelative = Math.abs(first) / step > 1000;
    for (let tick = 0; first + tick * step < to; tick++) {
      const x = Math.round(this.#x(first + tick * step));
      pen.fillStyle = INK.grid;
      pen.fillRect(x, 6, 1, this.height);
      pen.fillStyle = INK.dim;
      pen.fillText(
        isRelative && tick > 0 ? `+${formatTime(tick * step)}` : formatTime(first + tick * step, step),
        x + 5,
        RULER / 2,
      );
    }
  }

  #states() {
    const { pen } = this;
    const end = this.#x(this.scene.extent.to);
    for (const state of this.scene.summary?.waves.states ?? []) {
      const [left, right] = [this.#columnX(state.column), Math.min(end, this.#columnX(state.column + state.width))];
      if (right <= left) continue;
      pen.fillStyle = '#33260f';
      pen.fillRect(left, RULER + 2, right - left > 4 ? right - left - 2 : right - left, STATES - 8);
      pen.fillStyle = AMBER;
      const text = state.text?.replaceAll('\n', ' ').replaceAll('\ufffd', '░').trim() ?? '';
      const start = Math.max(left, this.gutter) + 5;
      pen.fillText(this.#fitted(text, right - start - 4), start, RULER + STATES / 2 - 1);
    }
  }

  /**
   * @param {Lane} lane
   * @param {number} top
   */
  #lane(lane, top) {
    const { pen } = this;
    const levels = this.scene.summary?.waves.lanes.find(each => each.channel === lane.channel)?.levels ?? '';
    const [high, low] = [top + 6, top + LANE - 7];
    pen.fillStyle = lane.role ? INK.pin : INK.other;
    for (const run of levels.matchAll(/0+|1+|[LH]+|\?+/g)) {
      const left = this.#columnX(run.index);
      const width = this.#columnX(run.index + run[0].length) - left;
      const kind = run[0][0];
      if (kind === '0' || kind === '1') pen.fillRect(left, kind === '1' ? high : low, width, 1.5);
      if (kind === '0') continue;
      pen.globalAlpha = kind === '1' || kind === '?' ? 0.1 : run[0].length > 2 ? 0.6 : 1;
      pen.fillRect(left, kind === '?' ? top + LANE / 2 - 2 : high, Math.max(width, 1.25), kind === '?' ? 4 : low - high + 1.5);
      pen.globalAlpha = 1;
    }
  }

  /**
   * @param {number} time
   * @param {string} colour
   * @param {number[]} dashes
   */
  #marker(time, colour, dashes) {
    const { pen } = this;
    const x = Math.round(this.#x(time)) + 0.5;
    if (x < 0 || x > this.width + 1) return;
    pen.strokeStyle = pen.fillStyle = colour;
    pen.setLineDash(dashes);
    pen.stroke(new Path2D(`M${x} ${RULER - 4}V${this.height}`));
    pen.fill(new Path2D(`M${x - 5} ${RULER - 7}h10l-5 7z`));
  }

  #fault() {
    const { pen, scene } = this;
    const index = scene.lanes.findIndex(lane => lane.role && lane.role === scene.chosen?.pin);
    if (!scene.chosen || index < 0) return;
    pen.strokeStyle = RED;
    pen.lineWidth = 2;
    pen.setLineDash([]);
    pen.beginPath();
    pen.roundRect(this.#x(scene.chosen.time_ns) - 11, RULER + STATES + index * LANE, 22, LANE, 8);
    pen.stroke();
  }

  #labels() {
    const { pen, gutter } = this;
    pen.fillStyle = INK.well;
    pen.fillRect(0, 0, gutter, this.height);
    pen.fillStyle = INK.grid;
    pen.fillRect(gutter - 1, 0, 1, this.height);
    pen.fillStyle = AMBER;
    pen.fillText('shows', 10, RULER + STATES / 2 - 1);
    this.scene.lanes.forEach(({ role, name }, index) => {
      const y = RULER + STATES + (index + 0.5) * LANE;
      const indent = role ? pen.measureText(`${role} `).width : 0;
      pen.fillStyle = INK.text;
      pen.fillText(role ?? '', 10, y);
      pen.fillStyle = INK.dim;
      if (name !== role) pen.fillText(this.#fitted(name, gutter - 14 - indent), 10 + indent, y);
    });
  }

  /**
   * @param {string} text
   * @param {number} room
   */
  #fitted(text, room) {
    const fits = Math.floor(room / this.pen.measureText('0').width);
    return text.length <= fits ? text : fits > 2 ? `${text.slice(0, fits - 1)}…` : '';
  }
}
