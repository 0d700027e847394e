/** @import {Capture, Catalogue, Finding, Reading} from './types.js' */
import { call, coalesce, upload } from './api.js';
import {
  Alert,
  box,
  button,
  find,
  formatTime,
  html,
  input,
  listFindings,
  listParts,
  offer,
  onFiles,
  refill,
  select,
} from './dom.js';
import { Player } from './player.js';

const POLL_TIME = 80;

/** The nanoseconds to have in view round a fault: a dozen or so of each family's fastest clocks. */
const FAULT_SPANS = new Map([
  ['HCMS', 5e3],
  ['M5450', 40e3],
  ['TIL311', 2e3],
]);

/**
 * Waits until the server has finished with its capture.
 * @param {(capture: Capture) => void} [onProgress]
 * @returns {Promise<Capture>}
 */
export async function settledCapture(onProgress) {
  for (;;) {
    /** @type {Capture} */
    const capture = await call('GET', 'capture');
    if (capture.status !== 'loading') return capture;
    onProgress?.(capture);
    await new Promise(resolve => setTimeout(resolve, POLL_TIME));
  }
}

/** Opens a capture, lists its findings, and lets its part and pins be corrected. */
export class CaptureView {
  #alert = new Alert('capture-error');
  #player = new Player();
  #catalogue;
  /** @type {?Capture} */
  #capture = null;
  #isUploading = false;
  #isNew = true;
  /** @type {object | Promise<object>} The newest correction. */
  #wanted = {};
  /** The newest correction that the server has answered. */
  #sent = this.#wanted;

  /** @param {Catalogue} catalogue */
  constructor(catalogue) {
    this.#catalogue = catalogue;
    select('capture-part').append(new Option('Choose…', ''));
    listParts(select('capture-part'), catalogue.parts);
    onFiles('capture-file', files => this.drop(files));
    button('capture-example').addEventListener('click', () => this.#load(() => call('PUT', 'capture/example?name=rushed')));
    button('capture-close').addEventListener('click', () => this.#load(() => call('DELETE', 'capture')));
    button('capture-detect').addEventListener('click', () => this.#correct({}));
    box('capture-setup').addEventListener('change', event => this.#correct(this.#readSetup(event.target)));
  }

  enter() {
    if (!this.#isUploading) this.#refresh();
  }

  leave() {
    this.#player.pause();
  }

  /** @param {File[]} files */
  drop(files) {
    const report = (/** @type {number} */ fraction) => showProgress(`Sending ${files[0].name}`, fraction);
    report(0);
    this.#load(() => upload(files, report));
  }

  /** @param {() => Promise<unknown>} send */
  async #load(send) {
    this.#player.pause();
    this.#isUploading = true;
    const isLoaded = await this.#alert.attempt(send);
    this.#isUploading = false;
    this.#isNew ||= isLoaded;
    if (isLoaded) this.#refresh();
    else showPane(this.#capture?.status === 'ready' ? 'ready' : 'empty');
  }

  /** @param {object | Promise<object>} reading */
  #correct(reading) {
    this.#wanted = reading;
    this.#sendCorrection();
  }

  #sendCorrection = coalesce(async () => {
    const reading = this.#wanted;
    const setup = {
      power_up: input('capture-power-up').checked,
      vdd: input('capture-vdd').value,
      sample_rate: input('capture-rate').value,
    };
    const send = async () => call('PUT', 'capture/setup', { ...setup, ...(await reading) });
    const isAccepted = await this.#alert.attempt(send);
    this.#sent = reading;
    if (isAccepted) this.#refresh();
  });

  /**
   * The pins of one family mean nothing to another, and are then found afresh.
   * @param {?EventTarget} changed
   */
  async #readSetup(changed) {
    const part = select('capture-part').value || undefined;
    if (changed === select('capture-part') && this.#familyOf(part) !== this.#familyOf(this.#capture?.part)) return { part };
    const count = input('capture-count').valueAsNumber || 1;
    const { roles } = await rolesOf(part, count);
    const pins = [...box('capture-pins').querySelectorAll('select')]
      .filter(list => list.value && roles.includes(list.name))
      .map(list => [list.name, list.value]);
    return {
      part,
      count: part && count,
      pins: pins.length > 0 ? Object.fromEntries(pins) : undefined,
      board: (changed !== select('capture-part') && this.#capture?.board) || undefined,
    };
  }

  /** @param {?string} [name] */
  #familyOf(name) {
    return this.#catalogue.parts.find(part => part.name === name)?.family;
  }

  #refresh = coalesce(async () => {
    const sent = this.#sent;
    const isSettled = await this.#alert.attempt(async () => {
      // A correction leaves the form in place, and with it the keyboard's focus.
      const capture = await settledCapture(loading =>
        this.#isNew
          ? showProgress(`Decoding ${loading.name}`, loading.progress)
          : showTitle(loading.name, `decoding, ${Math.round(100 * loading.progress)} %`),
      );
      const pins = await rolesOf(capture.part, capture.count);
      this.#show(capture);

      // The answer to one correction must not undo the next, made while it was on its way.
      if (capture.status === 'ready' && sent === this.#wanted) this.#showSetup(capture, pins);
    });
    if (isSettled) this.#alert.show(this.#capture?.problem ?? null);
  });

  /** @param {Capture} capture */
  #show(capture) {
    const isSameFile = !this.#isNew && capture.name === this.#capture?.name && capture.end_ns === this.#capture.end_ns;
    const isReady = capture.status === 'ready';
    [this.#capture, this.#isNew] = [capture, !isReady];
    showPane(isReady ? 'ready' : 'empty');
    button('capture-close').hidden = !isReady;
    if (!isReady) {
      showTitle('No capture is open', '');
      return;
    }

    const rate = capture.sample_rate_hz ? `${Number((capture.sample_rate_hz / 1e6).toPrecision(6))} MHz` : null;
    const facts = [capture.format, `${capture.channels.length} channels`, formatTime(capture.end_ns - capture.start_ns), rate];
    showTitle(capture.name, facts.filter(Boolean).join(' · '));
    input('capture-rate').placeholder = rate ?? 'Not stated';
    this.#player.show(capture, isSameFile);
    const verdict = capture.problem ? 'The traffic has not been checked yet.' : 'Nothing is wrong with this traffic.';
    listFindings('capture-findings', capture.findings, verdict, finding => this.#jump(capture, finding));
  }

  /**
   * @param {Capture} capture
   * @param {Finding} finding
   */
  #jump(capture, finding) {
    const samples = capture.sample_rate_hz ? 60e9 / capture.sample_rate_hz : 0;
    this.#player.jump(finding, Math.max(FAULT_SPANS.get(this.#familyOf(capture.part) ?? '') ?? 0, samples));
  }

  /**
   * @param {Capture} capture
   * @param {{roles: string[], required: string[]}} pins
   */
  #showSetup(capture, { roles, required }) {
    select('capture-part').value = capture.part ?? '';
    input('capture-count').valueAsNumber = capture.count;
    box('capture-assumed').hidden = !capture.detected;
    input('capture-vdd').value = capture.vdd;
    input('capture-rate').value = capture.sample_rate;
    input('capture-power-up').checked = capture.power_up;
    box('capture-options').textContent = capture.options && `${capture.options}${capture.power_up ? ' --power-up' : ''}`;
    const adopt = (/** @type {Reading} */ { part, count, pins }) => this.#correct({ part, count, pins });
    offer(
      'capture-alternatives',
      'Also fits',
      capture.alternatives.map(other => [other.options ?? '', () => adopt(other)]),
    );

    const labels = capture.channels.map(({ name, path }, _, all) =>
      all.filter(each => each.name === name).length > 1 ? path : name,
    );
    refill(
      box('capture-pins'),
      roles.map(role => {
        const channels = capture.channels.map((channel, place) => new Option(labels[place], `@${channel.index}`));
        const list = html(
          'select',
          { name: role, 'data-key': role },
          new Option(required.includes(role) ? 'Choose…' : 'Tied', ''),
          ...channels,
        );
        list.value = capture.pins[role] ?? '';
        return html('label', {}, role, list);
      }),
    );
  }
}

/**
 * @param {string | null | undefined} part
 * @param {number} count
 * @returns {Promise<{roles: string[], required: string[]}>}
 */
async function rolesOf(part, count) {
  return part ? call('GET', `parts/roles?part=${part}&count=${count}`) : { roles: [], required: [] };
}

/** @param {'empty' | 'loading' | 'ready'} name */
function showPane(name) {
  for (const pane of ['empty', 'loading', 'ready']) box(`capture-${pane}`).hidden = pane !== name;
}

/**
 * @param {string} name
 * @param {string} facts
 */
function showTitle(name, facts) {
  box('capture-title').replaceChildren(name, ' ', html('small', {}, facts));
}

/**
 * @param {string} phase
 * @param {number} fraction
 */
function showProgress(phase, fraction) {
  showPane('loading');
  box('capture-phase').textContent = phase;
  find('capture-progress', HTMLProgressElement).value = fraction || 0;
}
