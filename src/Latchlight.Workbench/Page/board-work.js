/** @import {Board, Digit} from './types.js' */

/**
 * @typedef {Board & {tails?: number[]}} WiredBoard `tails` lists the numerals that have one.
 * @typedef {{message: string, digits: number[], outputs: number[]}} OpenPoint Something that a capture left open.
 *
 * @typedef {object} Work What the Board view keeps between visits.
 * @property {WiredBoard} board
 * @property {number} output The selected output.
 * @property {number} bank The bank that is on, or 0.
 * @property {OpenPoint[]} unsure
 * @property {string} inferred The board as it was last worked out, in JSON, to tell whether the user has changed it since.
 */

export const USUAL_TAILS = [6, 9];

/** @returns {Digit} */
export const blankDigit = (sign = false) => ({ sign, bank: 0, segments: {} });

/** @returns {Work} */
export const blankWork = () => ({
  board: {
    name: 'My board',
    chip: 'M5450',
    colour: '',
    banks: [],
    lamps: [],
    digits: [blankDigit(), blankDigit(), blankDigit()],
  },
  output: 1,
  bank: 0,
  unsure: [],
  inferred: '',
});

/**
 * Whether replacing the board would lose nothing that the user did.
 * @param {Work} work
 */
export const isUntouched = work => [work.inferred, JSON.stringify(blankWork().board)].includes(JSON.stringify(work.board));
