/** @import {Capture, CaptureState} from './types.js' */
/** @import {DisplayFeed} from './api.js' */
import { call } from './api.js';
import { box, html, showPicture } from './dom.js';

export const EXAMPLE_CAPTURE = 'self-test.vcd';
const EXAMPLE_OUTPUTS = 34;

/**
 * @param {Set<number>} lit
 * @param {number} length
 */
const asBits = (lit, length) => Array.from({ length }, (_, index) => Number(lit.has(index + 1))).join('');

/** @param {string} text */
function caption(text) {
  box('board-caption').textContent = text;
}

/** @param {Set<number>} lit */
export async function lightExample(lit) {
  /** @type {{svg: string}} */
  const { svg } = await call('GET', `board/example?outputs=${asBits(lit, EXAMPLE_OUTPUTS)}`);
  showPicture('board-picture', svg);
  caption('A panel meter with no datasheet. Find the lit segment, and click its twin.');
}

/**
 * Lights the outputs on the real display, or else leaves that to the user's own firmware.
 * @param {Set<number>} lit
 * @param {DisplayFeed} feed
 */
export async function lightOwn(lit, feed) {
  box('board-picture').replaceChildren(html('p', { class: 'readout' }, [...lit].join(' + ')));
  if (!feed.latest?.settings.hardware) {
    caption(
      'Switch this output on by your own means, or start “latchlight serve --part M5450 --gpio …” to have it done for you.',
    );
    return;
  }
  caption('This output is on. Look at your board.');
  await call('PUT', 'display', { outputs: asBits(lit, Math.max(...lit)) });
}

/**
 * @param {?Capture} capture
 * @param {number} index
 * @returns {Promise<Set<number>>} The outputs that are on in that state, of the first module if there are several.
 */
export async function lightCaptured(capture, index) {
  /** @type {?CaptureState} */
  const state = capture?.states_kept ? await call('GET', `capture/state?index=${index}`) : null;
  if (!capture || !state?.outputs) {
    box('board-picture').replaceChildren();
    caption('Open a capture of an M5450 in the Capture view, and step through its states here.');
    return new Set();
  }

  const outputs = [...state.outputs.slice(0, state.outputs.length / capture.count)];
  const lit = new Set(outputs.flatMap((bit, output) => (bit === '1' ? [output + 1] : [])));
  if (capture.name === EXAMPLE_CAPTURE) await lightExample(lit);
  else showPicture('board-picture', state.svg);
  caption(`State ${index + 1} of ${capture.states_kept} in ${capture.name}. Compare it with what the board showed then.`);
  return lit;
}
