/** @import {Catalogue, Connection, Wiring} from './types.js' */
import { Alert } from './alert.js';
import { call, coalesce } from './api.js';
import { box, button, copyOnClick, download, html, parseSvg, select } from './dom.js';

/** Says where each pin of the present display goes, as a diagram and a table, and gives a sketch for those pins. */
export class WiringCard {
  #alert = new Alert('wiring-error');
  /** Until the user chooses a host, the server picks the one that its real display is on. */
  #query = '';

  /** @param {Catalogue} catalogue */
  constructor(catalogue) {
    select('wiring-host').append(...catalogue.hosts.map(({ name, label }) => new Option(label, name)));
    select('wiring-host').addEventListener('change', () => {
      this.#query = `?host=${select('wiring-host').value}`;
      this.refresh();
    });
    copyOnClick('wiring-copy', 'wiring-sketch');
    button('wiring-save').addEventListener('click', () => download('display.ino', box('wiring-sketch').textContent ?? ''));
  }

  /** A guide for another display must not be followed, so a failure takes the last one away. */
  refresh = coalesce(async () => {
    try {
      /** @type {Wiring} */
      const wiring = await call('GET', `display/wiring${this.#query}`);
      if (!this.#query) select('wiring-host').value = wiring.host;
      show(wiring);
      this.#alert.show(null);
    } catch (error) {
      box('wiring-guide').hidden = true;
      this.#alert.show(error instanceof Error ? error.message : String(error));
    }
  });
}

/** @param {Wiring} wiring */
function show({ count, connections, notes, svg, sketch }) {
  const rows = connections.map(wire =>
    [count > 1 ? `${wire.pin} of part ${wire.package}` : `${wire.pin}`, wire.name, destinationOf(wire)].map(text =>
      html('td', {}, text),
    ),
  );
  box('wiring-guide').hidden = false;
  box('wiring-diagram').replaceChildren(parseSvg(svg));
  box('wiring-table').replaceChildren(...rows.map(cells => html('tr', {}, ...cells)));
  box('wiring-notes').replaceChildren(...notes.map(note => html('li', {}, note)));
  box('wiring-code').hidden = !sketch;
  box('wiring-sketch').textContent = sketch;
}

/** @param {Connection} wire */
function destinationOf({ to, header_pin: position, buffer, capacitor }) {
  const end = position ? `${to} (header pin ${position})` : to;
  return [end, buffer && `through the ${buffer}`, capacitor && `and ${capacitor} to GND`].filter(Boolean).join(', ');
}
