/** @import {Catalogue, Finding, Part} from './types.js' */
import { refill } from './refill.js';

/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: Event) => unknown)>} Attributes */

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page has no ${type.name} called ${id}.`);
  return found;
}

export const box = (/** @type {string} */ id) => find(id, HTMLElement);
export const input = (/** @type {string} */ id) => find(id, HTMLInputElement);
export const select = (/** @type {string} */ id) => find(id, HTMLSelectElement);
export const button = (/** @type {string} */ id) => find(id, HTMLButtonElement);

/** The value of the chosen radio button of a group. */
export const chosen = (/** @type {string} */ id) => box(id).querySelector(':checked')?.getAttribute('value') ?? '';

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes A function listens for the event of its name.
 * @param {(Node | string)[]} children Strings become text, never markup.
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== null && value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {(Node | string)[]} children
 */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {(Node | string)[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const parseSvg = (/** @type {string} */ text) => new DOMParser().parseFromString(text, 'image/svg+xml').documentElement;

/**
 * Shows a picture from the server, and gives the stages its background, so that it has no visible edge.
 * @param {string} id
 * @param {string} text
 */
export function showPicture(id, text) {
  const picture = parseSvg(text);
  box(id).replaceChildren(picture);
  box(id)
    .closest('figure')
    ?.style.setProperty('--ground', picture.querySelector('rect')?.getAttribute('fill') ?? null);
}

/**
 * Makes a group of buttons one tab stop, within which the arrow keys move.
 * @param {HTMLElement} group
 */
export function moveByArrows(group) {
  const buttons = () => [...group.querySelectorAll('button')];
  group.addEventListener('focusin', event => buttons().forEach(each => (each.tabIndex = each === event.target ? 0 : -1)));
  group.addEventListener('keydown', event => {
    const all = buttons();
    const across = all.filter(each => each.offsetTop === all[0].offsetTop).length;
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    all[all.findIndex(each => each === event.target) + step]?.focus();
  });
}

/**
 * @param {HTMLSelectElement} list
 * @param {Part[]} parts
 */
export function listParts(list, parts) {
  /** @type {Map<string, HTMLOptGroupElement>} */
  const groups = new Map();
  for (const part of parts) {
    const series = part.name.replace(/^(HCMS-\d\d).*/, '$1xx').replace(/^(LTM|TSM).*/, '$1');
    const label = part.characters === 0 ? 'Bare chips' : series;
    const size = part.characters > 1 ? `${part.characters} × ` : '';
    const group = groups.get(label) ?? list.appendChild(html('optgroup', { label }));
    groups.set(label, group);
    group.append(new Option(`${part.name} · ${part.colour ? size + part.colour : `${part.outputs} outputs`}`, part.name));
  }
}

/**
 * Lists the ways in which the chips of a family can share their lines.
 * @param {HTMLSelectElement} list
 * @param {Catalogue} catalogue
 * @param {string | undefined} family
 * @param {?string} current Null for a way that is not listed.
 */
export function listLayouts(list, catalogue, family, current) {
  const options = catalogue.layouts.filter(layout => layout.family === family).map(({ name, label }) => new Option(label, name));
  list.replaceChildren(...(current ? [] : [new Option('As the pins say', '')]), ...options);
  list.value = current ?? '';
}

/**
 * @param {string} id
 * @param {string} lead
 * @param {[string, () => unknown][]} offers Each button's text, and what it does.
 */
export function offer(id, lead, offers) {
  const buttons = offers.map(([text, click]) => html('button', { click, 'data-key': text }, text));
  refill(box(id), buttons.length > 0 ? [html('span', {}, lead), ...buttons] : []);
}

/**
 * @param {string} id
 * @param {Finding[]} findings
 * @param {?string} allWell What to say if there are none.
 * @param {(finding: Finding) => void} [jump] Makes each a button that leads to its time.
 */
export function listFindings(id, findings, allWell, jump) {
  const items = findings.map(finding => {
    const { code, severity, pins, count, source, message } = finding;
    const when = `${count > 1 ? `${count.toLocaleString('en')} ×, first ` : ''}at ${formatTime(finding.time_ns)}`;
    const place = [source, jump && when].filter(Boolean).join(' · ');
    const heading = html('span', {}, html('b', {}, [severity, code, pins.join(', ')].filter(Boolean).join(' · ')), place);
    const attributes = { class: 'finding', 'data-severity': severity, 'data-key': `${code} ${pins}` };
    const item = html(jump ? 'button' : 'p', attributes, heading, message);
    item.addEventListener('click', () => {
      if (!jump) return;
      box(id).querySelector('[aria-current]')?.removeAttribute('aria-current');
      item.ariaCurrent = 'true';
      jump(finding);
    });
    return html('li', {}, item);
  });
  refill(box(id), items.length === 0 && allWell ? [html('li', { class: 'finding' }, allWell)] : items);
}

/**
 * @param {number} nanoseconds
 * @param {number} [finest] The smallest difference that must show. By default, four figures do.
 */
export function formatTime(nanoseconds, finest) {
  const power = Math.max(0, Math.min(3, Math.floor(Math.log10(Math.abs(nanoseconds) || finest || 1) / 3)));
  const decimals = finest ? Math.max(0, Math.ceil(3 * power - Math.log10(finest) - 1e-9)) : 3;
  const figure = (nanoseconds / 1000 ** power).toFixed(decimals);
  return `${finest ? figure : Number(figure)} ${['ns', 'µs', 'ms', 's'][power]}`;
}

/**
 * @param {string} id A file input.
 * @param {(files: File[]) => void} take
 */
export function onFiles(id, take) {
  input(id).addEventListener('change', () => {
    const files = [...(input(id).files ?? [])];
    input(id).value = '';
    if (files.length > 0) take(files);
  });
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Makes a button copy an element's text. A page served to another machine has no clipboard, so there the text is selected.
 * @param {string} buttonId
 * @param {string} textId
 */
export function copyOnClick(buttonId, textId) {
  const copier = button(buttonId);
  const label = copier.textContent;
  copier.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(box(textId).textContent ?? '');
      copier.textContent = 'Copied';
    } catch {
      getSelection()?.selectAllChildren(box(textId));
      copier.textContent = 'Selected: press Ctrl-C';
    }
    setTimeout(() => (copier.textContent = label), 2000);
  });
}
