/** @import {Catalogue, Figures, PowerReport} from './types.js' */
import { Alert } from './alert.js';
import { call, coalesce } from './api.js';
import { box, html, input, listFindings, listParts, offer, select, showPicture } from './dom.js';
import { Draft } from './draft.js';

/** @typedef {{part: string, count: number, text: string, settings: Record<string, string>}} Design */

/** @type {[string, Design][]} */
const EXAMPLES = [
  ['A cool HCMS', { part: 'HCMS-3916', count: 1, text: 'Hello :)', settings: { vled: '3.3 V', vdd: '3.3 V', ambient: '25 °C' } }],
  ['A hot HCMS', { part: 'HCMS-3916', count: 1, text: '', settings: { vled: '5 V', ambient: '60 °C', control0: '0x7F' } }],
  ['An M5450 on 12 V', { part: 'M5450', count: 1, text: '', settings: { vled: '12 V', 'led-current': '15 mA' } }],
  ['Four TIL311s', { part: 'TIL311', count: 4, text: 'BEEF', settings: {} }],
];

/** @type {(value: number, unit: string) => string} */
const format = (value, unit) => {
  if (unit === '°C') return `${value.toFixed(0)}\u00a0${unit}`;
  return value < 1 ? `${Number((value * 1000).toPrecision(4))}\u00a0m${unit}` : `${Number(value.toPrecision(4))}\u00a0${unit}`;
};

/** A design's inputs, with the figures, the plot and the advice following them. */
export class PowerView {
  #alert = new Alert('power-error');
  #draft = new Draft('power', EXAMPLES[0][1], () => this.enter());
  /** @type {Map<string, HTMLInputElement>} */
  #fields = new Map();
  #fieldsPart = '';

  /** @param {Catalogue} catalogue */
  constructor(catalogue) {
    listParts(select('power-part'), catalogue.parts);
    const familyOf = (/** @type {string} */ name) => catalogue.parts.find(part => part.name === name)?.family;
    select('power-part').addEventListener('change', () =>
      this.#draft.edit(design => {
        const part = select('power-part').value;
        Object.assign(design, familyOf(part) === familyOf(design.part) ? { part } : { part, count: 1, text: '', settings: {} });
      }),
    );
    input('power-count').addEventListener('input', () =>
      this.#draft.edit(design => (design.count = input('power-count').valueAsNumber || 1)),
    );
    input('power-text').addEventListener('input', () => this.#draft.edit(design => (design.text = input('power-text').value)));
    offer(
      'power-examples',
      'Try',
      EXAMPLES.map(([name, example]) => [name, () => this.#draft.edit(design => Object.assign(design, example))]),
    );
  }

  enter = coalesce(async () => {
    const isChecked = await this.#alert.attempt(() => this.#check());
    box('power-results').classList.toggle('stale', !isChecked);
  });

  async #check() {
    await this.#makeFields(this.#draft.value.part);
    const design = this.#draft.value;
    /** @type {[HTMLInputElement | HTMLSelectElement, string][]} */
    const values = [
      [select('power-part'), design.part],
      [input('power-count'), String(design.count)],
      [input('power-text'), design.text],
    ];
    this.#fields.forEach((field, name) => values.push([field, design.settings[name] ?? '']));
    for (const [field, value] of values) if (field !== document.activeElement) field.value = value;

    const given = Object.entries(design.settings).filter(([name, value]) => this.#fields.has(name) && value.trim());
    this.#show(await call('POST', 'power', { ...design, text: design.text || undefined, settings: Object.fromEntries(given) }));
  }

  /** @param {string} part */
  async #makeFields(part) {
    if (part === this.#fieldsPart) return;
    /** @type {{settings: {name: string, label: string, unit: string}[]}} */
    const { settings } = await call('GET', `power/settings?part=${encodeURIComponent(part)}`);
    this.#fieldsPart = part;
    this.#fields.clear();
    box('power-settings').replaceChildren(
      ...settings.map(({ name, label, unit }) => {
        const field = html('input', { name, 'data-setting': name, 'data-unit': unit, autocomplete: 'off', spellcheck: false });
        field.addEventListener('input', () => this.#draft.edit(design => (design.settings[name] = field.value)));
        this.#fields.set(name, field);
        return html('label', {}, label, field);
      }),
    );
  }

  /** @param {PowerReport} report */
  #show(report) {
    this.#fields.forEach((field, name) => {
      const assumed = report.assumptions.find(each => each.option === name);
      field.placeholder = assumed?.value ?? field.dataset.unit ?? '';
      field.title = assumed?.reason ?? '';
    });

    /** @type {[string, keyof Figures, string, ?number][]} */
    const meters = [
      ['Hottest IC', 'dissipation_w', 'W', report.dissipation_limit_w],
      ['Junction', 'junction_c', '°C', report.junction_limit_c],
      ['Peak LED current', 'peak_a', 'A', null],
      ['Average LED current', 'average_a', 'A', null],
      ['Logic current', 'logic_a', 'A', null],
      ['LEDs and logic', 'total_a', 'A', null],
    ];
    box('power-meters').replaceChildren(
      ...meters.map(([label, key, unit, limit]) => {
        const [value, worst] = [report[key], report.worst_case[key]];
        const notes = [
          worst === null ? 'Not in the datasheet' : `Worst ${format(worst, unit)}`,
          limit === null ? '' : `limit\u00a0${format(limit, unit)}`,
        ];
        const verdict = value !== null && limit !== null && (value > limit ? 'over' : 'within');
        return html(
          'div',
          { class: verdict || null },
          html('dt', {}, label),
          html(
            'dd',
            {},
            html('b', {}, value === null ? '—' : format(value, unit)),
            html('small', {}, notes.filter(Boolean).join(', ')),
          ),
        );
      }),
    );

    showPicture('power-plot', report.svg);
    listFindings('power-findings', report.findings, 'The design is within every limit of the datasheet.');
    offer(
      'power-remedies',
      'Use',
      report.remedies.map(({ text, options }) => [text, () => this.#apply(options)]),
    );
    box('power-details').replaceChildren(
      ...report.details.flatMap(({ label, text }) => [html('dt', {}, label), html('dd', {}, text)]),
    );

    const hasErrors = report.findings.some(finding => finding.severity === 'error');
    box('power-supply-warning').hidden = !hasErrors;
    box('power-supplies').replaceChildren(...report.supplies.map(({ text }) => html('p', {}, text)));
  }

  /**
   * Makes a remedy's changes. Its button is about to disappear, so the focus moves to the findings, which say what came of it.
   * @param {Record<string, ?string>} options
   */
  #apply(options) {
    box('power-findings').focus({ preventScroll: true });
    this.#draft.edit(design => {
      for (const [name, value] of Object.entries(options)) design.settings[name] = value ?? '';
      if (options.lit) design.text = '';
    });
  }
}
