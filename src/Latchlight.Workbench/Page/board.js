/** @import {Capture, Catalogue, Digit} from './types.js' */
/** @import {DisplayFeed} from './api.js' */
/** @import {Shape} from './board-digits.js' */
/** @import {WiredBoard, Work} from './board-work.js' */
import { Alert } from './alert.js';
import { call, coalesce, open } from './api.js';
import { drawDigit, fetchShapes } from './board-digits.js';
import { Inference, listOpenPoints } from './board-inference.js';
import { lightCaptured, lightExample, lightOwn } from './board-light.js';
import { drawOutputs, showLampsAndBanks } from './board-outputs.js';
import { USUAL_TAILS, blankDigit, blankWork, isUntouched } from './board-work.js';
import { settledCapture } from './capture.js';
import { box, button, chosen, download, html, input, moveByArrows, onFiles, select } from './dom.js';
import { Draft } from './draft.js';
import { refill } from './refill.js';

/**
 * Maps an unknown M5450 board. It starts from what the open capture says, if there is one. Then one output is lit at a time, and
 * the user says what it lights.
 */
export class BoardView {
  #alert = new Alert('board-error');
  #draft = new Draft('board', blankWork(), () => this.#refresh());
  #inference = new Inference(() => this.#alert.attempt(() => this.#infer(), this.#inference.button));
  #tails = [6, 7, 9].map(numeral => html('input', { type: 'checkbox', value: numeral }));
  /** @type {number[][]} The outputs that have a use with no bank on, and with each bank on. */
  #used = [];
  /** @type {Promise<unknown>} Each edit is made to the result of the one before. */
  #edits = Promise.resolve();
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

    const tails = this.#tails.map(check => html('label', { class: 'switch' }, check, `${check.value} has a tail`));
    const tailsRow = html('div', { class: 'row' }, ...tails);
    box('board-toml').before(tailsRow);
    tailsRow.addEventListener('change', () => {
      const numerals = this.#tails.filter(check => check.checked).map(check => Number(check.value));
      this.#draft.edit(({ board }) => (board.tails = numerals));
    });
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
      new: () => this.#start({}),
      'add-digit': () => this.#draft.edit(({ board }) => board.digits.push(blankDigit())),
      'add-sign': () => this.#changeDigits(digits => digits.unshift(blankDigit(true))),
      'add-lamp': () => this.#use('lamp'),
      'add-bank': () => this.#use('bank'),
      save: () => this.#alert.attempt(async () => download('board.toml', await this.#toml()), button('board-save')),
      decode: () => this.#alert.attempt(() => this.#decode(), button('board-decode')),
      'capture-example': () => this.#alert.attempt(() => call('PUT', 'capture/example?name=board').then(() => this.enter())),
    };
    for (const [name, act] of Object.entries(actions)) button(`board-${name}`).addEventListener('click', act);
  }

  enter() {
    this.#alert.attempt(async () => {
      this.#shapes ??= await fetchShapes();
      const earlier = this.#capture?.id;
      this.#capture = await settledCapture();
      if (this.#canInfer && this.#capture.id !== earlier) await this.#startFromCapture();
      this.#state = Math.max(0, Math.min(this.#state, (this.#capture.states_kept ?? 0) - 1));
      this.#isSeeking = this.#isFromCapture;
      this.#refresh();
    });
  }

  /** @param {File[]} files */
  drop([file]) {
    this.#alert.attempt(async () => this.#start({ board: await open('board/open', file) }), box('board-file'));
  }

  get #isFromCapture() {
    return chosen('board-source') === 'capture';
  }

  get #isCaptureOfM5450() {
    return this.#chips.some(chip => chip.name === this.#capture?.part);
  }

  get #canInfer() {
    return this.#isCaptureOfM5450 && !this.#capture?.run;
  }

  get #outputs() {
    return this.#chips.find(chip => chip.name === this.#draft.value.board.chip)?.outputs ?? 0;
  }

  /** @param {Partial<Work>} start */
  #start(start) {
    this.#draft.edit(work => Object.assign(work, blankWork(), start));
  }

  /** A capture that yields no board is no error here, as the user has not asked for one yet. */
  async #startFromCapture() {
    this.#inference.clear();
    if (!isUntouched(this.#draft.value)) return;
    const map = await this.#inference.run().catch(() => null);
    if (!map?.board.digits.length || !isUntouched(this.#draft.value)) return;
    box('board-source').querySelectorAll('input').forEach(source => (source.checked = source.value === 'capture'));
    this.#start({ board: map.board, unsure: map.unsure, inferred: JSON.stringify(map.board) });
    this.#state = Infinity;
  }

  async #infer() {
    const { board, unsure } = await this.#inference.run();
    this.#start({ board, unsure, inferred: JSON.stringify(board) });
  }

  /**
   * Adds or removes a digit. The open points then no longer mark digits, as their numbers have changed.
   * @param {(digits: Digit[]) => unknown} change
   */
  #changeDigits(change) {
    this.#draft.edit(work => {
      change(work.board.digits);
      work.unsure.forEach(point => (point.digits = []));
    });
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
   * Has the server change what an output is used for.
   * @param {() => {use: string, output: number, bank: number, digit?: number}} describe Called when the edit's turn comes.
   */
  #edit(describe) {
    const send = async () => {
      const edit = describe();
      /** @type {{board: WiredBoard, used: number[][]}} */
      const { board, used } = await call('POST', 'board/edit', { board: this.#draft.value.board, ...edit });
      const bank = Math.min(this.#draft.value.bank, board.banks.length);
      const later = Array.from({ length: this.#outputs - edit.output }, (_, index) => edit.output + 1 + index);
      const next = (this.#isFromCapture ? [...this.#lit] : later).find(output => !used[bank].includes(output));
      const wasOpen = !this.#used[bank]?.includes(edit.output);
      this.#used = used;
      this.#draft.edit(work => Object.assign(work, { board, bank }, edit.use !== 'none' && next ? { output: next } : {}));
      if (edit.use !== 'none' && this.#isFromCapture && !next && wasOpen) this.#step(1);
    };
    this.#edits = this.#edits.then(() => this.#alert.attempt(send));
  }

  /**
   * Gives the selected output a use, and goes on to the next that has none. A segment that has the output already loses it.
   * @param {string} use
   * @param {number} [digit]
   */
  #use(use, digit) {
    this.#edit(() => {
      const { board, output, bank } = this.#draft.value;
      const isUndone = digit !== undefined && board.digits[digit].segments[use] === output;
      return isUndone ? { use: 'none', output, bank: board.digits[digit].bank } : { use, output, bank, digit };
    });
  }

  #refresh() {
    if (box('board-view').hidden) return;
    const { board, output, bank } = this.#draft.value;

    // Another chip may lack the selected output.
    if (output > this.#outputs && this.#outputs > 0) {
      this.#draft.edit(work => (work.output = this.#outputs), false);
      return;
    }
    if (!this.#isFromCapture) this.#lit = new Set(bank ? [output, board.banks[bank - 1]] : [output]);
    this.#show();
    this.#refreshFromServer();
  }

  #refreshFromServer = coalesce(() =>
    this.#alert.attempt(async () => {
      const isValid = this.#toml().then(toml => (box('board-toml').textContent = toml));
      await Promise.all([isValid, isValid.catch(() => null).then(() => this.#light())]);
      this.#show();
    }),
  );

  #light() {
    if (this.#isFromCapture) return this.#followCapture();
    return chosen('board-source') === 'own' ? lightOwn(this.#lit, this.#feed, this.#chips) : lightExample(this.#lit);
  }

  /** On coming to a state, selects the bank that it has on, and the first of its outputs that has no use yet. */
  async #followCapture() {
    const state = this.#state;
    this.#lit = await lightCaptured(this.#capture, state);
    if (!this.#isSeeking || state !== this.#state) return this.#show();
    this.#isSeeking = false;
    return this.#draft.edit(work => {
      work.bank = work.board.banks.findIndex(output => this.#lit.has(output)) + 1;
      work.output = [...this.#lit].find(output => !this.#used[work.bank]?.includes(output)) ?? [...this.#lit][0] ?? work.output;
    }, false);
  }

  /** @returns {Promise<string>} */
  async #toml() {
    await this.#edits;
    const { board, unsure } = this.#draft.value;
    /** @type {{toml: string, used: number[][]}} */
    const { toml, used } = await call('POST', 'board/save', { ...board, unsure: unsure.map(({ message }) => ({ message })) });
    this.#used = used;
    return toml;
  }

  async #decode() {
    const { count, pins, power_up: powerUp, vdd, sample_rate: rate, threshold } = await settledCapture();
    const board = await this.#toml();
    await call('PUT', 'capture/setup', { count, pins, power_up: powerUp, vdd, sample_rate: rate, threshold, board });
    location.hash = 'capture';
  }

  #show() {
    const { board, output, bank, unsure, inferred } = this.#draft.value;
    const shapes = this.#shapes;
    const used = new Set(this.#used[bank]);
    const guessed = new Set(unsure.flatMap(point => point.outputs).filter(each => used.has(each)));
    if (!shapes) return;
    refill(
      box('board-outputs'),
      drawOutputs(this.#outputs, output, { used, guessed, lit: this.#lit }, each =>
        this.#draft.edit(work => (work.output = each), false),
      ),
    );
    refill(
      box('board-digits'),
      board.digits.map((digit, index) =>
        drawDigit(digit, index, shapes, {
          isLit: each => this.#lit.has(each) && (digit.bank === 0 || digit.bank === bank),
          isGuessed: each => unsure.some(point => point.digits.includes(index + 1) && point.outputs.includes(each)),
          assign: segment => this.#use(segment, index),
          remove: () => this.#changeDigits(digits => digits.splice(index, 1)),
        }),
      ),
    );
    showLampsAndBanks(board, {
      rename: (index, name) => this.#draft.edit(work => (work.board.lamps[index].name = name), false),
      free: (each, itsBank) => this.#edit(() => ({ use: 'none', output: each, bank: itsBank })),
    });
    listOpenPoints(unsure, inferred === JSON.stringify(board), index =>
      this.#draft.edit(work => Object.assign(work, { unsure: work.unsure.filter((_, each) => each !== index), inferred: '' })),
    );
    this.#inference.offer(this.#isFromCapture && this.#canInfer ? this.#capture : null);
    this.#tails.forEach(check => (check.checked = (board.tails ?? USUAL_TAILS).includes(Number(check.value))));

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
    button('board-decode').hidden = !this.#isCaptureOfM5450;
  }
}
