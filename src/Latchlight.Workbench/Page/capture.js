/** @import {Capture, Catalogue, Finding} from './types.js' */
import { Alert } from './alert.js';
import { call, coalesce, upload } from './api.js';
import { showOutcome } from './capture-outcome.js';
import { RunPanel } from './capture-run.js';
import { SetupForm } from './capture-setup.js';
import { box, button, find, formatTime, html, input, offer, onFiles } from './dom.js';
import { Player } from './player.js';

const POLL_MS = 80;

/** The nanoseconds to have in view round a fault: a dozen or so of each family's fastest clocks. */
const FAULT_SPANS = new Map([
  ['HCMS', 5e3],
  ['M5450', 40e3],
  ['TIL311', 2e3],
]);

const EXAMPLES = [
  ['A rushed clock', 'rushed'],
  ['Swapped wires', 'swapped'],
  ['Working firmware', 'firmware'],
  ['Firmware with a bug', 'firmware-bug'],
];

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
    await new Promise(resolve => setTimeout(resolve, POLL_MS));
  }
}

/** Opens a capture or runs firmware, and shows the display, the waveforms and the findings. */
export class CaptureView {
  #alert = new Alert('capture-error');
  #run = new RunPanel(change => this.#alert.attempt(() => call('PUT', 'capture/run', change)).then(this.#refresh));
  #player = new Player(() => this.#run.stop());
  #catalogue;
  #setup;
  /** @type {?Capture} */
  #capture = null;
  #isUploading = false;
  #isNew = true;
  #pollTimer = 0;

  /** @param {Catalogue} catalogue */
  constructor(catalogue) {
    this.#catalogue = catalogue;
    this.#setup = new SetupForm(catalogue, () => this.#refresh());
    onFiles('capture-file', files => this.drop(files));
    offer(
      'capture-examples',
      'Try',
      EXAMPLES.map(([label, name]) => [label, () => this.#load(() => call('PUT', `capture/example?name=${name}`))]),
    );
    button('capture-close').addEventListener('click', () => this.#load(() => call('DELETE', 'capture')));
    document.addEventListener('visibilitychange', () => this.#poll());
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
    if (isLoaded) {
      this.#isNew = true;
      this.#setup.reset();
      this.#refresh();
    } else {
      showPane(this.#capture?.status === 'ready' ? 'ready' : 'empty');
      this.#poll();
    }
  }

  /** Asking is also how the server knows that someone is watching a run, so a view that nobody sees does not ask. */
  #poll() {
    clearTimeout(this.#pollTimer);
    const isSeen = !document.hidden && !box('capture-view').hidden;
    if (isSeen && this.#capture?.run?.running) this.#pollTimer = setTimeout(() => this.enter(), POLL_MS);
  }

  #refresh = coalesce(async () => {
    const corrections = this.#setup.answered;
    try {
      const capture = await settledCapture(loading => this.#showLoading(loading));

      // A late answer about a run would pull the cursor back from where the user has just put it.
      if (this.#isUploading || (this.#run.isStopping && capture.run?.running)) return;
      this.#show(capture);
      if (capture.status === 'ready') await this.#setup.show(capture, corrections);
      this.#poll();
    } catch (error) {
      this.#alert.report(error);
    }
  });

  /**
   * A correction leaves the form in place, and with it the keyboard's focus.
   * @param {Capture} capture
   */
  #showLoading({ name, progress }) {
    if (this.#isNew) showProgress(`Decoding ${name}`, progress);
    else showTitle(name, `decoding, ${Math.round(100 * progress)} %`);
  }

  /** @param {Capture} capture */
  #show(capture) {
    const isSameFile = !this.#isNew && capture.id === this.#capture?.id;
    const isReady = capture.status === 'ready';
    this.#capture = capture;
    this.#isNew = !isReady;
    showPane(isReady ? 'ready' : 'empty');
    button('capture-close').hidden = !isReady;
    if (!isReady) {
      showTitle('Nothing is open', '');
      return;
    }

    const rate = capture.sample_rate_hz ? `${Number((capture.sample_rate_hz / 1e6).toPrecision(6))} MHz` : null;
    const facts = [capture.format, `${capture.channels.length} channels`, formatTime(capture.end_ns - capture.start_ns), rate];
    showTitle(capture.name, capture.run ? 'on a simulated Arduino Uno' : facts.filter(Boolean).join(' · '));
    input('capture-rate').placeholder = rate ?? 'Not stated';
    this.#run.show(capture);
    this.#player.show(capture, isSameFile);
    showOutcome(capture, finding => this.#jump(finding));
  }

  /** @param {Finding} finding */
  #jump(finding) {
    const { part, sample_rate_hz: rate, run } = /** @type {Capture} */ (this.#capture);
    const family = this.#catalogue.parts.find(each => each.name === part)?.family ?? '';

    // An Arduino takes microseconds over each edge, however fast the display could go.
    const shortest = run ? 200e3 : (FAULT_SPANS.get(family) ?? 0);
    this.#player.jump(finding, Math.max(shortest, rate ? 60e9 / rate : 0));
  }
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
