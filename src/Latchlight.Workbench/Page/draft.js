import { Alert } from './alert.js';

const MAX_UNDOS = 200;

/**
 * Work in progress. Each edit goes at once to the browser's storage, and so to any other open tab, and can be undone.
 * @template {object} T
 */
export class Draft {
  /** @type {T[]} */
  #history = [];
  #key;
  #onChange;

  /**
   * @param {string} name
   * @param {T} blank
   * @param {() => void} onChange
   */
  constructor(name, blank, onChange) {
    this.#key = `latchlight.${name}`;
    this.#onChange = onChange;
    this.value = this.#load(blank);
    addEventListener('storage', event => {
      if (event.key !== this.#key) return;
      this.value = this.#load(this.value);
      onChange();
    });
  }

  get canUndo() {
    return this.#history.length > 0;
  }

  /**
   * @param {(value: T) => unknown} change Changes a copy in place.
   * @param {boolean} [isStep] False for what belongs to the step before, such as the rest of a stroke.
   */
  edit(change, isStep = true) {
    if (isStep) this.#history = [...this.#history.slice(-MAX_UNDOS), this.value];
    const copy = structuredClone(this.value);
    change(copy);
    this.#set(copy);
  }

  undo() {
    this.#set(this.#history.pop() ?? this.value);
  }

  /** @param {T} value */
  #set(value) {
    this.value = value;
    try {
      localStorage.setItem(this.#key, JSON.stringify(value));
    } catch {
      new Alert('page-error').show('This browser will not store your work, so save it before you reload.');
    }
    this.#onChange();
  }

  /**
   * @param {T} fallback
   * @returns {T}
   */
  #load(fallback) {
    try {
      return { ...fallback, ...JSON.parse(localStorage.getItem(this.#key) ?? '{}') };
    } catch {
      return fallback;
    }
  }
}
