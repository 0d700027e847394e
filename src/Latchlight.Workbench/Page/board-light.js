/** @import {Capture, CaptureState, Part} from './types.js' */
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
  caption(
    Math.max(...lit) > EXAMPLE_OUTPUTS
      ? `The example board is an M5450, which has only ${EXAMPLE_OUTPUTS} outputs.`
      : 'A panel meter with no datasheet. Find the lit segment, and click the same one in step 2.',
  );
}

/**
 * Lights the outputs on the real display, or else leaves that to the user's own firmware.
 * @param {Set<number>} lit
 * @param {DisplayFeed} feed
 * @param {Part[]} chips
 */
export async function lightOwn(lit, feed, chips) {
  box('board-picture').replaceChildren(html('p', { class: 'readout' }, [...lit].join(' + ')));
  const settings = feed.latest?.settings;
  const chip = chips.find(each => each.name === settings?.part);
  if (!settings?.hardware || !chip) {
    caption('Switch this output on by your own means. A workbench that drives your M5450 does it for you.');
    return;
  }
  if (Math.max(...lit) > chip.outputs) {
    caption(`The workbench drives an ${chip.name}, which has ${chip.outputs} outputs, so it cannot light this one.`);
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
