/** @import {InputLimits, Volts} from './types.js' */

/** @typedef {{left: number, right: number, top: number, bottom: number}} Area */

const INK = { limit: '#ffb13d', maximum: '#ff7468', threshold: '#9aa2ad' };
const LEGEND_RISE = 14;

const format = (/** @type {number} */ volts) => `${Number(volts.toFixed(2))} V`;

/**
 * Paints an oscilloscope's channel in the pen's present colour, with the part's input limits as lines across it and
 * their legend above it.
 * @param {CanvasRenderingContext2D} pen
 * @param {Area} area
 * @param {Volts} volts
 * @param {?InputLimits} limits Null for a channel that is on no pin of the display.
 * @param {(column: number) => number} columnX
 */
export function paintVolts(pen, area, volts, limits, columnX) {
  const measured = [...volts.min_v, ...volts.max_v, volts.low_v, volts.high_v].filter(value => value !== null);
  const lowest = Math.min(0, ...measured);
  const highest = Math.max(lowest + 0.1, limits?.min_high_v ?? 0, ...measured);
  const y = (/** @type {number} */ level) => area.bottom - ((level - lowest) / (highest - lowest)) * (area.bottom - area.top);

  volts.min_v.forEach((min, column) => {
    const max = volts.max_v[column];
    if (min === null || max === null) return;
    const left = columnX(column);
    pen.fillRect(left, y(max) - 0.75, Math.max(1.25, columnX(column + 1) - left), y(min) - y(max) + 1.5);
  });

  /** @type {[number | null | undefined, string, string, number[]][]} */
  const lines = [
    [limits?.max_v, 'max', INK.maximum, [6, 4]],
    [limits?.min_high_v, 'high ≥', INK.limit, [6, 4]],
    [limits?.max_low_v, 'low ≤', INK.limit, [6, 4]],
    [volts.threshold_v, 'read at', INK.threshold, [1, 4]],
  ];
  let legendLeft = area.left + 6;
  for (const [level, words, colour, dashes] of lines) {
    if (level === null || level === undefined || level < lowest || level > highest) continue;
    pen.strokeStyle = pen.fillStyle = colour;
    pen.setLineDash(dashes);
    pen.stroke(new Path2D(`M${area.left} ${Math.round(y(level)) + 0.5}H${area.right}`));

    const text = `${words} ${format(level)}  `;
    pen.fillText(text, legendLeft, area.top - LEGEND_RISE);
    legendLeft += pen.measureText(text).width;
  }
}

/**
 * A channel's settled levels, one to a line, high first.
 * @param {Volts} volts
 */
export const levelsOf = volts => [volts.high_v, volts.low_v].filter(level => level !== null).map(format);
