/** @import {Capture, Catalogue, Reading, Roles} from './types.js' */
import { Alert } from './alert.js';
import { call, coalesce } from './api.js';
import { wireFaultOf } from './capture-outcome.js';
import { box, button, html, input, listLayouts, listParts, offer, select } from './dom.js';
import { refill } from './refill.js';

const OTHER_LAYOUT = 'The traffic fits other lines better, and is shown that way until you have chosen a channel for each pin.';

/** @type {Roles} */
const NO_ROLES = { roles: [], required: [], layout: null };

/** The form that says how a capture is read: its part, the channel on each pin, and what the file does not tell. */
export class SetupForm {
  #alert = new Alert('setup-error');
  #catalogue;
  #onCorrected;
  /** @type {?Capture} */
  #capture = null;
  /** @type {?string} The way of sharing lines that the user chose. It holds while the pins are still being filled in. */
  #layout = null;
  /** @type {object | Promise<object>} The newest correction. */
  #wanted = {};
  #made = 0;
  #shown = '';
  /** @type {?EventTarget} The field that holds typing which has not been sent yet. */
  #beingTyped = null;

  /** How many of the user's corrections the server has accepted. */
  answered = 0;

  /**
   * @param {Catalogue} catalogue
   * @param {() => void} onCorrected
   */
  constructor(catalogue, onCorrected) {
    this.#catalogue = catalogue;
    this.#onCorrected = onCorrected;
    select('capture-part').append(new Option('Choose…', ''));
    listParts(select('capture-part'), catalogue.parts);
    button('capture-detect').addEventListener('click', () => this.#useReading({}));
    box('capture-setup').addEventListener('input', event => (this.#beingTyped = event.target));
    box('capture-setup').addEventListener('focusout', () => (this.#beingTyped = null));
    box('capture-setup').addEventListener('change', event => {
      this.#beingTyped = null;
      this.#correct(this.#read(event.target));
    });
  }

  /** Forgets what was chosen for the last file. */
  reset() {
    this.#layout = null;
    this.#shown = '';
    this.#beingTyped = null;
    this.answered = this.#made;
    input('capture-bus').value = '';
    this.#alert.show(null);
  }

  /**
   * @param {Capture} capture
   * @param {number} answered What `answered` was when the capture was asked for.
   */
  async show(capture, answered) {
    this.#capture = capture;
    const faults = Object.keys(capture.pins).map(role => wireFaultOf(capture.findings, role));
    const setup = JSON.stringify([capture.id, answered, capture.options, capture.alternatives, capture.problem, faults]);
    if (setup === this.#shown) return;
    const roles = await this.#rolesOf(capture.part, capture.count).catch(() => NO_ROLES);

    // The answer to one correction must not undo the next, which was made while that answer was on its way.
    if (answered !== this.#made) return;
    this.#shown = setup;
    this.#showFields(capture, roles);
    this.#showPins(capture, roles);
    const isReadOtherwise = this.#layout && Object.keys(capture.pins).some(role => !roles.roles.includes(role));
    if (isReadOtherwise && !capture.problem) this.#alert.show(OTHER_LAYOUT, select('capture-layout'));
    else this.#alert.show(capture.problem, this.#alert.fieldOf(capture.problem_setting));
  }

  /** @param {Partial<Reading>} reading */
  #useReading({ part, count, pins }) {
    this.#layout = null;
    this.#correct({ part, count, pins });
  }

  /** @param {object | Promise<object>} reading */
  #correct(reading) {
    this.#wanted = reading;
    this.#made++;
    this.#send();
  }

  #send = coalesce(async () => {
    const made = this.#made;
    const reading = this.#wanted;
    const facts = {
      power_up: input('capture-power-up').checked,
      vdd: input('capture-vdd').value,
      sample_rate: input('capture-rate').value,
      threshold: input('capture-threshold').value,
    };
    if (!(await this.#alert.attempt(async () => call('PUT', 'capture/setup', { ...facts, ...(await reading) })))) return;
    this.answered = made;
    this.#onCorrected();
  });

  /** @param {?EventTarget} changed */
  async #read(changed) {
    const part = select('capture-part').value || undefined;
    if (changed === select('capture-part') && this.#familyOf(part) !== this.#familyOf(this.#capture?.part)) {
      // The pins of one family mean nothing to another, so they are found afresh.
      this.#layout = null;
      return { part };
    }

    if (changed === select('capture-layout')) this.#layout = select('capture-layout').value || null;
    const count = input('capture-count').value ? input('capture-count').valueAsNumber : 1;
    const { roles } = await this.#rolesOf(part, count);
    const chosen = [...box('capture-pins').querySelectorAll('select')].filter(list => list.value && roles.includes(list.name));
    const pins = chosen.length > 0 ? Object.fromEntries(chosen.map(list => [list.name, list.value])) : undefined;
    const bus = input('capture-bus').value.trim();
    if (changed === input('capture-bus') && bus) return { part, pins, bus };
    return { part, count: part && count, pins, board: (changed !== select('capture-part') && this.#capture?.board) || undefined };
  }

  /** @param {?string} [name] */
  #familyOf(name) {
    return this.#catalogue.parts.find(part => part.name === name)?.family;
  }

  /**
   * @param {string | null | undefined} part
   * @param {number} count
   * @returns {Promise<Roles>}
   */
  async #rolesOf(part, count) {
    if (!part) return NO_ROLES;
    const query = new URLSearchParams({ part, count: String(count) });
    if (this.#layout) query.set('layout', this.#layout);
    else query.set('wired', Object.keys(this.#capture?.pins ?? {}).join());
    return call('GET', `parts/roles?${query}`);
  }

  /**
   * @param {Capture} capture
   * @param {Roles} roles
   */
  #showFields(capture, roles) {
    const family = this.#familyOf(capture.part);
    const layout = this.#layout ?? roles.layout;
    select('capture-part').value = capture.part ?? '';
    listLayouts(select('capture-layout'), this.#catalogue, family, layout);
    const texts = { count: String(capture.count), vdd: capture.vdd, rate: capture.sample_rate, threshold: capture.threshold };
    for (const [name, text] of Object.entries(texts)) {
      const field = input(`capture-${name}`);
      if (field !== this.#beingTyped) field.value = text;
    }
    input('capture-power-up').checked = capture.power_up;

    showField('capture-layout', Boolean(family));
    showField('capture-bus', Boolean(layout?.startsWith('own-inputs')));
    showField('capture-threshold', capture.has_voltages);
    showField('capture-rate', !capture.run);
    showField('capture-power-up', !capture.run);
    box('capture-assumed').hidden = !capture.detected;
    box('capture-command').hidden = !capture.options;
    box('capture-options').textContent = commandOf(capture);
    offer(
      'capture-alternatives',
      'Also fits',
      capture.alternatives.map(other => [describe(other, capture), () => this.#useReading(other)]),
    );
  }

  /**
   * @param {Capture} capture
   * @param {Roles} roles
   */
  #showPins(capture, { roles, required }) {
    const labels = capture.channels.map(({ name, path }, _, all) =>
      all.filter(each => each.name === name).length > 1 ? path : name,
    );
    const fields = roles.map(role => {
      const channels = capture.channels.map((channel, place) => new Option(labels[place], `@${channel.index}`));
      const none = new Option(required.includes(role) ? 'Choose…' : 'Tied', '');
      const list = html('select', { name: role, 'data-key': role }, none, ...channels);
      list.value = capture.pins[role] ?? '';
      const fault = wireFaultOf(capture.findings, role);
      return html('label', { class: fault && 'faulty' }, fault ? `${role}: ${fault}` : role, list);
    });
    refill(box('capture-pins'), fields);
  }
}

/**
 * @param {string} id
 * @param {boolean} isShown
 */
function showField(id, isShown) {
  box(id).closest('label')?.toggleAttribute('hidden', !isShown);
}

/**
 * Another reading in words, by what sets it apart from the present one.
 * @param {Reading} other
 * @param {Capture} capture
 */
function describe({ part, count, pins }, capture) {
  const nameOf = (/** @type {string} */ wire) => capture.channels.find(({ index }) => wire === `@${index}`)?.name;
  const moved = Object.entries(pins).filter(([role, wire]) => capture.pins[role] !== wire);
  return [count > 1 ? `${count} × ${part}` : part, ...moved.map(([role, wire]) => `${role} on ${nameOf(wire)}`)].join(', ');
}

/**
 * The command that gives the same result as the page.
 * @param {Capture} capture
 */
function commandOf({ run, options, board, vdd, threshold, sample_rate: rate, power_up: isPowerUp }) {
  /** @type {(name: string, quantity: string) => string} */
  const option = (name, quantity) => quantity && `--${name} ${quantity.replaceAll(' ', '')}`;
  const forFile = [option('sample-rate', rate), option('threshold', threshold), isPowerUp && '--power-up'];
  const words = [options, board && '--board board.toml', option('vdd', vdd), ...(run ? [] : forFile)];
  return `latchlight ${run ? 'run' : 'decode'} FILE ${words.filter(Boolean).join(' ')}`;
}
