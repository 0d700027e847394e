/** @import {Catalogue, DisplayEvent} from './types.js' */
/** @import {DisplayFeed} from './api.js' */
import { Alert } from './alert.js';
import { call, coalesce } from './api.js';
import { WiringCard } from './display-wiring.js';
import { box, chosen, copyOnClick, input, listLayouts, listParts, offer, select, showPicture } from './dom.js';

const ECHO_MS = 2000;

/** @type {[string, object][]} */
const EXAMPLES = [
  [
    'Ticker',
    {
      part: 'HCMS-3917',
      count: 2,
      text: 'Five columns, seven rows, and all the time in the world',
      scroll: true,
      scroll_by: 'column',
    },
  ],
  ['Katakana', { part: 'HCMS-3912', count: 1, text: 'コンニチハ', align: 'centre' }],
  ['Clock', { part: 'TSM5055', count: 1, text: '12:34' }],
  ['Meter', { part: 'LTM-8522HR', count: 1, text: '3.14' }],
  ['Address bus', { part: 'TIL311', count: 6, text: 'C0FFEE' }],
];

/** One TIL311 shows too little to judge it by. */
const withUsualCount = (/** @type {string} */ part) => ({ part, count: part === 'TIL311' ? 4 : 1 });

/** Drives the server's display, and follows it whoever else writes to it. */
export class DisplayView {
  #alert = new Alert('display-error');
  #wiring;
  #catalogue;
  #feed;
  #pending = {};
  #touchedAt = -Infinity;
  #shownSettings = '';
  #isFailureShown = false;
  /** @type {Record<string, string>} */
  #code = {};

  /**
   * @param {Catalogue} catalogue
   * @param {DisplayFeed} feed
   */
  constructor(catalogue, feed) {
    this.#catalogue = catalogue;
    this.#feed = feed;
    this.#wiring = new WiringCard(catalogue);
    listParts(select('display-part'), catalogue.parts);
    feed.addEventListener('change', () => this.enter());

    const content = () => ({ text: input('display-text').value, scroll: input('display-scroll').checked || 'auto' });
    /** @type {[string, () => object][]} */
    const controls = [
      ['display-text', content],
      ['display-scroll', content],
      ['display-part', () => ({ ...withUsualCount(select('display-part').value), scroll: content().scroll })],
      [
        'display-count',
        () => (input('display-count').value ? { count: input('display-count').valueAsNumber, ...content() } : content()),
      ],
      ['display-layout', () => ({ layout: select('display-layout').value })],
      ['display-align', () => ({ align: select('display-align').value })],
      ['display-brightness', () => ({ brightness: input('display-brightness').valueAsNumber / 100 })],
      ['display-speed', () => ({ interval_ms: 1000 / input('display-speed').valueAsNumber })],
      ['display-smooth', () => ({ scroll_by: input('display-smooth').checked ? 'column' : 'character' })],
    ];
    for (const [id, read] of controls) box(id).addEventListener('input', () => this.#change(read()));
    offer(
      'display-examples',
      'Try',
      EXAMPLES.map(([name, settings]) => [name, () => this.#try(settings)]),
    );
    box('code-language').addEventListener('change', () => this.#showCode());
    copyOnClick('code-copy', 'code');
  }

  enter() {
    const event = this.#feed.latest;
    if (!event || box('display-view').hidden) return;
    showPicture('display-picture', event.svg);
    const settings = JSON.stringify(event.settings);
    if (settings === this.#shownSettings) return;
    this.#shownSettings = settings;
    this.#showSettings(event);
    this.#fetchCode();
    this.#wiring.refresh();
  }

  /** @param {object} settings */
  #try(settings) {
    input('display-scroll').checked = false;
    this.#change({ align: 'left', layout: 'shared', ...settings });
  }

  /** @param {object} settings */
  #change(settings) {
    this.#pending = { ...this.#pending, ...settings };
    this.#touchedAt = performance.now();
    this.#send();
  }

  #send = coalesce(async () => {
    const change = this.#pending;
    this.#pending = {};
    await this.#alert.attempt(() => call('PUT', 'display', change));
    this.#touchedAt = performance.now();
  });

  #fetchCode = coalesce(async () => {
    this.#code = await call('GET', 'display/code').catch(() => this.#code);
    this.#showCode();
  });

  #showCode() {
    box('code').textContent = this.#code[chosen('code-language')] ?? '';
  }

  /** @param {DisplayEvent} event */
  #showSettings({ settings, brightness }) {
    const part = this.#catalogue.parts.find(each => each.name === settings.part);
    const percent = Math.round(100 * (settings.brightness ?? brightness ?? 1));
    const rate = Math.round(1000 / settings.interval_ms);

    // The echo of an earlier keystroke must not overwrite the control that is in use.
    const isBusy = performance.now() - this.#touchedAt < ECHO_MS;
    const values = {
      text: settings.text,
      part: settings.part,
      count: settings.count,
      align: settings.align,
      brightness: percent,
      speed: rate,
    };
    for (const [name, value] of Object.entries(values)) {
      const control = /** @type {HTMLInputElement} */ (box(`display-${name}`));
      const isInUse = isBusy && control === document.activeElement;
      if (!isInUse && control.value !== String(value)) control.value = String(value);
    }

    input('display-scroll').checked &&= settings.scroll;
    input('display-smooth').checked = settings.scroll_by === 'column';
    input('display-smooth').disabled = part?.family !== 'HCMS';
    listLayouts(select('display-layout'), this.#catalogue, part?.family, settings.layout);
    input('display-count').max = settings.layout === 'shared' ? String(part?.max_count) : '';
    input('display-brightness').disabled = !settings.can_dim;
    for (const id of ['display-part', 'display-count', 'display-layout']) box(id).toggleAttribute('disabled', settings.hardware);
    box('display-examples').hidden = settings.hardware;
    box('display-percent').textContent = settings.can_dim ? `${percent} %` : 'set by the circuit';
    box('display-rate').textContent = `${rate} / s`;
    box('display-caption').textContent = [
      settings.count > 1 ? `${settings.count} × ${settings.part}` : settings.part,
      part?.colour,
    ]
      .filter(Boolean)
      .join(' · ');
    if (settings.failure) this.#alert.show(`The real display has stopped: ${settings.failure}`);
    else if (this.#isFailureShown) this.#alert.show(null);
    this.#isFailureShown = Boolean(settings.failure);
  }
}
