/** @import {Capture} from './types.js' */
/** @import {OpenPoint, WiredBoard} from './board-work.js' */
import { call } from './api.js';
import { box, html } from './dom.js';
import { refill } from './refill.js';

/** The controls that have the server work out a board from the open capture, and the list of what that left open. */
export class Inference {
  #lastText = html('input', { id: 'board-last-text', 'data-setting': 'last_text', size: 8, maxlength: 100, autocomplete: 'off' });
  #chip = html('input', { 'data-setting': 'chip_number', type: 'number', min: 1, placeholder: 'any' });
  #chipField = html('label', {}, 'Chip number', this.#chip);
  button = html('button', {}, 'Work it out');

  /** @param {() => void} onAsked */
  constructor(onAsked) {
    this.button.addEventListener('click', onAsked);
    this.#lastText.addEventListener('keydown', event => event.key === 'Enter' && onAsked());
    box('board-infer').append(html('label', {}, 'Last text shown (optional)', this.#lastText), this.#chipField, this.button);
  }

  /** @param {?Capture} capture The capture to offer it for. Null hides the controls. */
  offer(capture) {
    box('board-infer').hidden = !capture;
    this.#chipField.hidden = !capture || capture.count === 1;
  }

  /** Forgets what was typed about another capture. */
  clear() {
    this.#lastText.value = '';
    this.#chip.value = '';
  }

  /** @returns {Promise<{board: WiredBoard, unsure: OpenPoint[]}>} */
  run() {
    const chip = this.#chip.value ? { chip_number: Number(this.#chip.value) } : {};
    return call('POST', 'board/map', { last_text: this.#lastText.value, ...chip });
  }
}

/**
 * @param {OpenPoint[]} points
 * @param {boolean} isAsInferred Whether the board is still the one that was worked out.
 * @param {(index: number) => void} dismiss
 */
export function listOpenPoints(points, isAsInferred, dismiss) {
  const items = points.map((point, index) =>
    html(
      'li',
      {},
      html('span', {}, point.message),
      html('button', { 'data-key': `open ${index}`, title: 'Remove this note', click: () => dismiss(index) }, 'Checked'),
    ),
  );
  const sure = isAsInferred ? [html('p', { class: 'hint' }, 'Worked out from the capture. Nothing is left open.')] : [];
  const lead = html('p', { class: 'hint' }, 'The capture leaves these open. Guessed outputs have a dashed outline.');
  refill(box('board-open'), items.length > 0 ? [lead, html('ul', {}, ...items)] : sure);
}
