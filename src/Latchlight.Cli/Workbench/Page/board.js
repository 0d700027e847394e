/** @import {Board, Capture, Catalogue} from './types.js' */
/** @import {DisplayFeed} from './api.js' */
/** @import {Shape} from './board-digits.js' */
import { call, coalesce, open } from './api.js';
import { drawDigit, fetchShapes } from './board-digits.js';
import { lightCaptured, lightExample, lightOwn } from './board-light.js';
import { blankBoard, blankDigit, release, usedOutputs } from './board-mapping.js';
import { settledCapture } from './capture.js';
import { Alert, box, button, chosen, download, html, input, moveByArrows, onFiles, refill, select } from './dom.js';
import { Draft } from './draft.js';

/** Maps an unknown M5450 board: one output is lit at a time, and the user says what it lights. */
export class BoardView {
  #alert = new Alert('board-error');
  #draft = new Draft('board', { board: blankBoard(), output: 1, bank: 0 }, () => this.#refresh());
  /** @type {?Shape[][]} */
  #shapes = null;
  /** @type {?Capture} */
  #capture = null;
  #state = 0;
  /** @type {Set<number>} */
  #lit = new Set();
  #isSeeking = false;
  #chips;
  #feed;

  /**
   * @param {Catalogue} catalogue
   * @param {DisplayFeed} feed
   */
  constructor(catalogue, feed) {
    this.#feed = feed;
    this.#chips = catalogue.parts.filter(part => part.outputs > 0);
    select('board-chip').append(...this.#chips.map(chip => new Option(chip.name)));
    select('board-colour').append(new Option('Not stated', ''), ...catalogue.colours.map(colour => new Option(colour)));
    for (const key of /** @type {const} */ (['name', 'chip', 'colour'])) {
      const field = /** @type {HTMLInputElement} */ (box(`board-${key}`));
      field.addEventListener('input', () => this.#draft.edit(({ board }) => (board[key] = field.value), key !== 'name'));
    }

    select('board-bank').addEventListener('change', () =>
      this.#draft.edit(work => (work.bank = select('board-bank').selectedIndex), false),
    );
    box('board-source').addEventListener('change', () => this.enter());
    moveByArrows(box('board-outputs'));
    onFiles('board-file', files => this.drop(files));
    const actions = {
      previous: () => this.#step(-1),
      next: () => this.#step(1),
      undo: () => this.#draft.undo(),
      new: () => this.#start(blankBoard()),
      'add-digit': () => this.#draft.edit(({ board }) => board.digits.push(blankDigit())),
      'add-sign': () => this.#draft.edit(({ board }) => board.digits.unshift(blankDigit(true))),
      'add-lamp': () =>
        this.#use((board, output, bank) => board.lamps.push({ name: `L${output}${bank ? `-${bank}` : ''}`, output, bank })),
      'add-bank': () => this.#use((board, output) => board.banks.push(output), 0),
      save: () => this.#alert.attempt(async () => download('board.toml', await this.#toml())),
      decode: () => this.#alert.attempt(() => this.#decode()),
      'capture-example': () => this.#alert.attempt(() => call('PUT', 'capture/example?name=board').then(() => this.enter())),
    };
    for (const [name, act] of Object.entries(actions)) button(`board-${name}`).addEventListener('click', act);
  }

  enter() {
    this.#alert.attempt(async () => {
      this.#shapes ??= await fetchShapes();
      this.#capture = await settledCapture();
      this.#state = Math.max(0, Math.min(this.#state, (this.#capture?.states_kept ?? 0) - 1));
      this.#isSeeking = this.#isFromCapture;
      this.#refresh();
    });
  }

  /** @param {File[]} files */
  drop([file]) {
    this.#alert.attempt(async () => this.#start(await open('board/open', file)));
  }

  get #isFromCapture() {
    return chosen('board-source') === 'capture';
  }

  get #outputs() {
    return this.#chips.find(chip => chip.name === this.#draft.value.board.chip)?.outputs ?? 0;
  }

  /** @param {Board} board */
  #start(board) {
    this.#draft.edit(work => Object.assign(work, { board, output: 1, bank: 0 }));
  }

  /** @param {number} by */
  #step(by) {
    if (!this.#isFromCapture) {
      this.#draft.edit(work => (work.output = ((work.output - 1 + by + this.#outputs) % this.#outputs) + 1), false);
      return;
    }
    this.#state = Math.max(0, Math.min(this.#state + by, (this.#capture?.states_kept ?? 0) - 1));
    this.#isSeeking = true;
    this.#refresh();
  }

  /**
   * Gives the output in hand a use, and goes on to the next that has none.
   * @param {(board: Board, output: number, bank: number) => unknown} give
   * @param {number} [bank] The bank that the use is in.
   */
  #use(give, bank = this.#draft.value.bank) {
    this.#draft.edit(work => {
      release(work.board, work.output, bank);
      work.bank = Math.min(work.bank, work.board.banks.length);
      give(work.board, work.output, Math.min(bank, work.bank));
      const used = usedOutputs(work.board, work.bank);
      const later = Array.from({ length: this.#outputs - work.output }, (_, index) => work.output + 1 + index);
      const next = (this.#isFromCapture ? [...this.#lit] : later).find(output => !used.has(output));
      work.output = next ?? work.output;
    });
    const used = usedOutputs(this.#draft.value.board, this.#draft.value.bank);
    if (this.#isFromCapture && [...this.#lit].every(output => used.has(output))) this.#step(1);
  }

  /**
   * A click on the segment that has the output already takes it away.
   * @param {number} index
   * @param {string} segment
   */
  #assign(index, segment) {
    const { board, output, bank } = this.#draft.value;
    const digitBank = bank || board.digits[index].bank;
    if (board.digits[index].segments[segment] === output) {
      this.#draft.edit(work => delete work.board.digits[index].segments[segment]);
      return;
    }
    this.#use(({ digits, banks }) => {
      digits[index].segments[segment] = output;
      digits[index].bank = Math.min(digitBank, banks.length);
    }, digitBank);
  }

  #refresh() {
    if (box('board-view').hidden) return;
    const { board, output, bank } = this.#draft.value;
    if (!this.#isFromCapture) this.#lit = new Set(bank ? [output, board.banks[bank - 1]] : [output]);
    this.#show();
    this.#ask();
  }

  #ask = coalesce(() =>
    this.#alert.attempt(async () => {
      await Promise.all([this.#light(), this.#toml().then(toml => (box('board-toml').textContent = toml))]);
    }),
  );

  #light() {
    if (this.#isFromCapture) return this.#followCapture();
    return chosen('board-source') === 'own' ? lightOwn(this.#lit, this.#feed) : lightExample(this.#lit);
  }

  /** On coming to a state, takes up the bank that it has on, and the first of its outputs that has no use yet. */
  async #followCapture() {
    const state = this.#state;
    this.#lit = await lightCaptured(this.#capture, state);
    if (!this.#isSeeking || state !== this.#state) return this.#show();
    this.#isSeeking = false;
    return this.#draft.edit(work => {
      work.bank = work.board.banks.findIndex(output => this.#lit.has(output)) + 1;
      const used = usedOutputs(work.board, work.bank);
      work.output = [...this.#lit].find(output => !used.has(output)) ?? [...this.#lit][0] ?? work.output;
    }, false);
  }

  /** @returns {Promise<string>} */
  async #toml() {
    /** @type {{toml: string}} */
    const { toml } = await call('POST', 'board/save', this.#draft.value.board);
    return toml;
  }

  async #decode() {
    const { count, pins, power_up: powerUp, vdd, sample_rate: rate } = await settledCapture();
    await call('PUT', 'capture/setup', { count, pins, power_up: powerUp, vdd, sample_rate: rate, board: await this.#toml() });
    location.hash = 'capture';
  }

  #show() {
    const { board, output, bank } = this.#draft.value;
    const [shapes, used] = [this.#shapes, usedOutputs(board, bank)];
    if (!shapes) return;
    refill(
      box('board-outputs'),
      Array.from({ length: this.#outputs }, (_, index) => index + 1).map(each =>
        html(
          'button',
          {
            class: `${used.has(each) ? 'mapped' : ''} ${this.#lit.has(each) ? 'lit' : ''}`,
            'aria-label': `Output ${each}${used.has(each) ? ', mapped' : ''}`,
            'aria-pressed': each === output,
            'data-key': each,
            tabindex: each === output ? 0 : -1,
            click: () => this.#draft.edit(work => (work.output = each), false),
          },
          String(each),
        ),
      ),
    );
    refill(
      box('board-digits'),
      board.digits.map((digit, index) =>
        drawDigit(digit, index, shapes, each => this.#lit.has(each) && (digit.bank === 0 || digit.bank === bank), {
          assign: segment => this.#assign(index, segment),
          remove: () => this.#draft.edit(work => work.board.digits.splice(index, 1)),
        }),
      ),
    );
    this.#showOthers(board);

    box('board-prompt').textContent = `Output ${output} · ${used.size} of ${this.#outputs} mapped`;
    if (input('board-name').value !== board.name) input('board-name').value = board.name;
    select('board-chip').value = board.chip;
    select('board-colour').value = board.colour;
    select('board-bank').replaceChildren(
      new Option('None'),
      ...board.banks.map((each, index) => new Option(`${index + 1} (output ${each})`)),
    );
    select('board-bank').selectedIndex = bank;
    box('board-bank-field').hidden = board.banks.length === 0;
    button('board-undo').disabled = !this.#draft.canUndo;
    button('board-next').textContent = this.#isFromCapture ? 'Next state ›' : 'Skip ›';
    button('board-capture-example').hidden = !this.#isFromCapture;
    button('board-decode').hidden = !this.#chips.some(chip => chip.name === this.#capture?.part);
  }

  /** @param {Board} board */
  #showOthers(board) {
    // Rebuilding the field that is being typed in would lose its caret.
    if (box('board-others').querySelector('input:focus')) return;
    /** @type {(name: string, output: number, bank: number) => HTMLElement} */
    const remover = (name, output, bank) =>
      html(
        'button',
        {
          'aria-label': `Remove ${name}`,
          click: () =>
            this.#draft.edit(work => {
              release(work.board, output, bank);
              work.bank = Math.min(work.bank, work.board.banks.length);
            }),
        },
        '×',
      );
    const lamps = board.lamps.map((lamp, index) => {
      const name = html('input', { value: lamp.name, maxlength: 100 });
      name.addEventListener('input', () => this.#draft.edit(work => (work.board.lamps[index].name = name.value), false));
      return html('label', {}, `Lamp on ${lamp.output}`, name, remover(`lamp ${lamp.name}`, lamp.output, lamp.bank));
    });
    const banks = board.banks.map((output, index) =>
      html('span', { class: 'row hint' }, `Bank ${index + 1} on ${output}`, remover(`bank ${index + 1}`, output, 0)),
    );
    box('board-others').replaceChildren(...lamps, ...banks);
  }
}
