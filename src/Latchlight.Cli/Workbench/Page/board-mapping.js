/** @import {Board, Digit} from './types.js' */

/** @returns {Digit} */
export const blankDigit = (sign = false) => ({ sign, bank: 0, segments: {} });

/** @returns {Board} */
export const blankBoard = () => ({
  name: 'My board',
  chip: 'M5450',
  colour: '',
  banks: [],
  lamps: [],
  digits: [blankDigit(), blankDigit(), blankDigit()],
});

/**
 * LEDs in different duplex banks never have power together, and so may share an output.
 * @param {number} one
 * @param {number} other
 */
const clash = (one, other) => one === other || one === 0 || other === 0;

/**
 * The outputs that have a use while a bank is on.
 * @param {Board} board
 * @param {number} bank
 */
export const usedOutputs = (board, bank) =>
  new Set([
    ...board.banks,
    ...board.digits.filter(digit => clash(digit.bank, bank)).flatMap(digit => Object.values(digit.segments)),
    ...board.lamps.filter(lamp => clash(lamp.bank, bank)).map(lamp => lamp.output),
  ]);

/**
 * Takes an output from whatever has it, so that giving it a new use moves it.
 * @param {Board} board
 * @param {number} output
 * @param {number} bank
 */
export function release(board, output, bank) {
  for (const digit of board.digits.filter(each => clash(each.bank, bank))) {
    digit.segments = Object.fromEntries(Object.entries(digit.segments).filter(([, each]) => each !== output));
  }
  board.lamps = board.lamps.filter(lamp => lamp.output !== output || !clash(lamp.bank, bank));

  const lost = board.banks.indexOf(output) + 1;
  if (lost === 0) return;
  board.banks.splice(lost - 1, 1);
  for (const user of [...board.digits, ...board.lamps]) user.bank = user.bank === lost ? 0 : user.bank - Number(user.bank > lost);
}
