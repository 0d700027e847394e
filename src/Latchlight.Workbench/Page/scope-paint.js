/** @import {Finding, InputLimits, Waves} from './types.js' */
import { formatTime } from './dom.js';
import { levelsOf, paintVolts } from './scope-volts.js';

/**
 * @typedef {{from: number, to: number}} Window Times in nanoseconds.
 * @typedef {object} Lane
 * @property {number} channel
 * @property {string} name
 * @property {string[]} roles One channel may reach several pins.
 * @property {string} [fault] What is wrong with the wire.
 * @property {boolean} isUnused Whether it moves without reaching any pin.
 * @property {boolean} hasVolts
 * @typedef {object} Scene
 * @property {Window} window
 * @property {Window} extent The whole capture.
 * @property {?{window: Window, columns: number, waves: Waves}} summary The last that arrived, which may be of another window.
 * @property {Lane[]} lanes
 * @property {Finding[]} findings
 * @property {?InputLimits} limits
 * @property {?Finding} chosen
 * @property {number} cursor
 */

export const RULER = 26;
const STATES = 30;
const LANE = 32;
const VOLTS_LANE = 140;
const INK = { text: '#e7e9ec', dim: '#9aa2ad', grid: '#1e2228', well: '#0b0c0e', pin: '#5fdc8b', other: '#67788c' };
const AMBER = '#ffb13d';
const RED = '#ff7468';

export const gutterOf = (/** @type {number} */ width) => (width < 600 ? 66 : 132);
const laneHeight = (/** @type {Lane} */ lane) => (lane.hasVolts ? VOLTS_LANE : LANE);
const bottomOf = (/** @type {Lane[]} */ lanes) => lanes.reduce((top, lane) => top + laneHeight(lane), RULER + STATES);
export const heightOf = (/** @type {Lane[]} */ lanes) => bottomOf(lanes) + 6;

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
    this.height = heightOf(scene.lanes);
    this.tops = scene.lanes.map((_, index) => bottomOf(scene.lanes.slice(0, index)));
  }

  paint() {
    const { pen, scene } = this;
    pen.font = `11px ${getComputedStyle(pen.canvas).getPropertyValue('--mono')}`;
    pen.textBaseline = 'middle';
    this.#ruler();
    this.#states();
    scene.lanes.forEach((lane, index) => this.#lane(lane, this.tops[index]));
    for (const finding of scene.findings) this.#marker(finding.time_ns, finding.severity === 'error' ? RED : AMBER, [3, 3]);
    this.#marker(scene.cursor, INK.text, []);
    this.#chosenEdge();
    scene.lanes.forEach((lane, index) => this.#tag(lane, this.tops[index] + (lane.hasVolts ? LANE : 0)));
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
    const { levels = '', volts } = this.#wavesOf(lane) ?? {};
    if (lane.fault) {
      pen.fillStyle = '#ff74681f';
      pen.fillRect(0, top + 1, this.width, laneHeight(lane) - 2);
    }

    const ink = lane.roles.length > 0 ? INK.pin : INK.other;
    pen.fillStyle = lane.fault ? RED : ink;
    if (volts) {
      const area = { left: this.gutter, right: this.width, top: top + 30, bottom: top + VOLTS_LANE - 10 };
      paintVolts(pen, area, volts, lane.roles.length > 0 ? this.scene.limits : null, column => this.#columnX(column));
    } else {
      this.#levels(levels, top);
    }
  }

  /** @param {Lane} lane */
  #wavesOf(lane) {
    return this.scene.summary?.waves.lanes.find(each => each.channel === lane.channel);
  }

  /**
   * @param {string} levels
   * @param {number} top
   */
  #levels(levels, top) {
    const { pen } = this;
    const high = top + 6;
    const low = top + LANE - 7;
    for (const run of levels.matchAll(/0+|1+|[LH]+|\?+/g)) {
      const left = this.#columnX(run.index);
      const width = this.#columnX(run.index + run[0].length) - left;
      const kind = run[0][0];
      if (kind === '0' || kind === '1') pen.fillRect(left, kind === '1' ? high : low, width, 1.5);
      if (kind === '0') continue;
      const edgeAlpha = run[0].length > 2 ? 0.6 : 1;
      pen.globalAlpha = kind === '1' || kind === '?' ? 0.1 : edgeAlpha;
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

  /** Rings the edge of the finding that was clicked, on each wire that it concerns. */
  #chosenEdge() {
    const { pen } = this;
    const { lanes, chosen } = this.scene;
    pen.strokeStyle = RED;
    pen.lineWidth = 2;
    pen.setLineDash([]);
    lanes.forEach((lane, index) => {
      if (!chosen?.pins.some(pin => lane.roles.includes(pin))) return;
      pen.beginPath();
      pen.roundRect(this.#x(chosen.time_ns) - 11, this.tops[index], 22, laneHeight(lane), 8);
      pen.stroke();
    });
  }

  /**
   * Says on a wire what is wrong with it, or that it was not used.
   * @param {Lane} lane
   * @param {number} top
   */
  #tag({ fault, isUnused }, top) {
    if (!fault && !isUnused) return;
    const { pen } = this;
    const text = fault ?? 'unused';
    pen.fillStyle = fault ? RED : INK.dim;
    pen.beginPath();
    pen.roundRect(this.gutter + 6, top + 8, pen.measureText(text).width + 12, 16, 8);
    pen.fill();
    pen.fillStyle = INK.well;
    pen.fillText(text, this.gutter + 12, top + 16.5);
  }

  #labels() {
    const { pen, gutter } = this;
    pen.fillStyle = INK.well;
    pen.fillRect(0, 0, gutter, this.height);
    pen.fillStyle = INK.grid;
    pen.fillRect(gutter - 1, 0, 1, this.height);
    pen.fillStyle = AMBER;
    pen.fillText('shows', 10, RULER + STATES / 2 - 1);
    this.scene.lanes.forEach((lane, index) => {
      const y = this.tops[index] + LANE / 2;
      const role = this.#fitted(lane.roles.join(), gutter - 10);
      const indent = role ? pen.measureText(`${role} `).width : 0;
      pen.fillStyle = lane.fault ? RED : INK.text;
      pen.fillText(role, 10, y);
      pen.fillStyle = INK.dim;
      if (lane.name !== role) pen.fillText(this.#fitted(lane.name, gutter - 14 - indent), 10 + indent, y);
      const volts = this.#wavesOf(lane)?.volts;
      if (volts) levelsOf(volts).forEach((level, line) => pen.fillText(level, 10, y + 24 + 16 * line));
    });
  }

  /**
   * @param {string} text
   * @param {number} room
   */
  #fitted(text, room) {
    const fits = Math.floor(room / this.pen.measureText('0').width);
    if (text.length <= fits) return text;
    return fits > 2 ? `${text.slice(0, fits - 1)}…` : '';
  }
}
