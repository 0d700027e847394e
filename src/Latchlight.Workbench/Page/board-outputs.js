/** @import {Board} from './types.js' */
import { box, html } from './dom.js';
import { refill } from './refill.js';

/**
 * A button for each output.
 * @param {number} count
 * @param {number} selected
 * @param {Record<'used' | 'guessed' | 'lit', Set<number>>} outputs
 * @param {(output: number) => void} choose
 */
export const drawOutputs = (count, selected, { used, guessed, lit }, choose) =>
  Array.from({ length: count }, (_, index) => index + 1).map(output =>
    html(
      'button',
      {
        class: `${used.has(output) ? 'mapped' : ''} ${guessed.has(output) ? 'guessed' : ''} ${lit.has(output) ? 'lit' : ''}`,
        'aria-label': `Output ${output}${used.has(output) ? ', mapped' : ''}${guessed.has(output) ? ', a guess' : ''}`,
        'aria-pressed': output === selected,
        'data-key': output,
        tabindex: output === selected ? 0 : -1,
        click: () => choose(output),
      },
      String(output),
    ),
  );

/**
 * @param {Board} board
 * @param {{rename: (lamp: number, name: string) => void, free: (output: number, bank: number) => void}} actions
 */
export function showLampsAndBanks(board, { rename, free }) {
  // Rebuilding the field that is being typed in would lose its caret.
  if (box('board-others').querySelector('input:focus')) return;
  /** @type {(name: string, output: number, bank: number) => HTMLElement} */
  const remover = (name, output, bank) =>
    html('button', { 'aria-label': `Remove ${name}`, 'data-key': `${output} ${bank}`, click: () => free(output, bank) }, '×');
  const lamps = board.lamps.map((lamp, index) => {
    const name = html('input', { value: lamp.name, maxlength: 100 });
    name.addEventListener('input', () => rename(index, name.value));
    return html('label', {}, `Lamp on ${lamp.output}`, name, remover(`lamp ${lamp.name}`, lamp.output, lamp.bank));
  });
  const banks = board.banks.map((output, index) =>
    html('span', { class: 'row hint' }, `Bank ${index + 1} on ${output}`, remover(`bank ${index + 1}`, output, 0)),
  );
  refill(box('board-others'), [...lamps, ...banks]);
}
