/**
 * Keeps the keyboard's focus in the page. When the focused control is removed, hidden or disabled, a browser drops the focus, and
 * the next Tab may start again from the top. This moves it to the nearest enclosing element that is still shown.
 */
export function keepFocus() {
  /** @type {Element[]} The focused element, and then its ancestors. */
  let trail = [];
  const main = /** @type {HTMLElement} */ (document.querySelector('main'));
  addEventListener('pointerdown', () => (trail = []));
  addEventListener('focusin', event => (trail = event.composedPath().filter(each => each instanceof Element)));

  new MutationObserver(() => {
    if (trail.length === 0 || isUsable(trail[0])) return;
    const nearest = trail.find(isUsable);
    const holder = nearest === main ? main.querySelector('section:not([hidden])') : nearest;
    if (!(holder instanceof HTMLElement || holder instanceof SVGElement)) return;
    holder.tabIndex = -1;
    holder.dataset.holdsFocus = '';
    holder.focus({ preventScroll: true });
  }).observe(main, { subtree: true, childList: true, attributeFilter: ['hidden', 'disabled'] });
}

/** @param {Element} element */
function isUsable(element) {
  return element.checkVisibility() && !element.matches(':disabled');
}
