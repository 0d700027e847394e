import { Refusal } from './api.js';

/**
 * A view's errors, one at a time. An error stands beside the field that is at fault, which is the element of the view whose
 * `data-setting` the server names. An error that concerns no field goes into the view's own box.
 */
export class Alert {
  #box;
  #beside = Object.assign(document.createElement('p'), { className: 'error beside', role: 'alert' });
  /** @type {?Element} */
  #field = null;
  #errorsShown = 0;

  /** @param {string} id The view's box for errors. */
  constructor(id) {
    this.#box = /** @type {HTMLElement} */ (document.getElementById(id));
    this.#beside.id = `${id}-beside`;
  }

  /**
   * @param {?string} message Null takes the last error away.
   * @param {?Element} [field] The control to put the message beside.
   */
  show(message, field = null) {
    if (message) this.#errorsShown++;
    this.#field?.removeAttribute('aria-invalid');
    this.#field?.removeAttribute('aria-errormessage');
    this.#field = message && field?.checkVisibility() ? field : null;
    this.#box.textContent = this.#field ? null : message;
    this.#box.hidden = !this.#box.textContent;
    if (!this.#field) {
      this.#beside.remove();
      return;
    }

    this.#field.setAttribute('aria-invalid', 'true');
    this.#field.setAttribute('aria-errormessage', this.#beside.id);
    const place = this.#field.closest('.row') ?? this.#field.closest('label') ?? this.#field;
    if (place.nextElementSibling === this.#beside && this.#beside.textContent === message) return;
    this.#beside.textContent = message;
    place.after(this.#beside);
    this.#beside.scrollIntoView({ block: 'nearest' });
  }

  /**
   * @param {unknown} error
   * @param {?Element} [control] Where to put an error that names no field, such as the button that opened a damaged file.
   */
  report(error, control = null) {
    const refusal = error instanceof Refusal ? error : null;
    const field = this.fieldOf(refusal?.setting) ?? this.fieldOf(refusal?.remedy);

    // The server's message about a wrong value names a JSON key, which means nothing to someone who sees a label.
    const ownWords = refusal?.wanted && `${labelOf(field) || `The ${refusal.setting}`} must be ${refusal.wanted}.`;
    this.show(ownWords || (error instanceof Error ? error.message : String(error)), field ?? control);
  }

  /**
   * Runs a job, and shows why it failed, or else takes the last error away. An error that came while the job ran is about
   * something else, and stays.
   * @param {() => Promise<unknown>} job
   * @param {?Element} [control] As for `report`.
   */
  async attempt(job, control = null) {
    const errorsBefore = this.#errorsShown;
    try {
      await job();
      if (this.#errorsShown === errorsBefore) this.show(null);
      return true;
    } catch (error) {
      this.report(error, control);
      return false;
    }
  }

  /** @param {?string} [setting] */
  fieldOf(setting) {
    const fields = setting ? this.#box.closest('section')?.querySelectorAll(`[data-setting="${CSS.escape(setting)}"]`) : [];
    return [...(fields ?? [])].find(field => field.checkVisibility());
  }
}

/**
 * The words with which a field's label begins, as the start of a sentence.
 * @param {Element} [field]
 */
function labelOf(field) {
  const label = field?.closest('label');
  const words = label && document.createTreeWalker(label, NodeFilter.SHOW_TEXT).nextNode()?.textContent?.trim();
  return words && words[0].toUpperCase() + words.slice(1);
}
