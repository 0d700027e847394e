/** @import {Catalogue, View} from './types.js' */
import { Alert } from './alert.js';
import { call, DisplayFeed } from './api.js';
import { BoardView } from './board.js';
import { CaptureView } from './capture.js';
import { DisplayView } from './display.js';
import { box } from './dom.js';
import { keepFocus } from './focus.js';
import { GlyphsView } from './glyphs.js';
import { PowerView } from './power.js';

const VIEW_OF_EXTENSION = new Map([
  ['bdf', 'glyphs'],
  ['toml', 'board'],
]);

/** The best first: a Saleae export's channels, firmware with and without debug lines, and an oscilloscope's channels. */
const USEFUL_FILES = [/^digital_\d+\.bin$/, /\.elf$/i, /(?<!with_bootloader)\.hex$/i, /\.csv$/i];

/** @param {DisplayFeed} feed */
function showLink(feed) {
  const kind = feed.latest?.settings.hardware ? 'Real display' : 'Simulated';
  const text = feed.isUp ? kind : 'No connection';
  if (box('link').textContent === text) return;
  box('link').textContent = text;
  box('link').dataset.state = feed.isUp ? 'up' : 'down';
}

/** @param {Map<string, View>} views */
function navigate(views) {
  let current = '';
  const go = () => {
    const name = views.has(location.hash.slice(1)) ? location.hash.slice(1) : 'display';
    views.get(current)?.leave?.();
    current = name;
    for (const each of views.keys()) box(`${each}-view`).hidden = each !== name;
    for (const link of document.querySelectorAll('a')) link.ariaCurrent = link.hash === `#${name}` ? 'page' : null;
    views.get(name)?.enter?.();
  };
  addEventListener('hashchange', go);
  go();
}

/**
 * The files that were dropped, or those of a dropped folder. An export holds more than is needed, so the useful ones are picked.
 * @param {DataTransfer} dropped
 */
async function filesOf(dropped) {
  const files = [...dropped.files];
  const entry = dropped.items[0].webkitGetAsEntry();
  const inside = entry?.isDirectory ? await filesIn(/** @type {FileSystemDirectoryEntry} */ (entry)).catch(() => []) : files;
  return USEFUL_FILES.map(name => inside.filter(file => name.test(file.name))).find(useful => useful.length > 0) ?? files;
}

/**
 * @param {FileSystemDirectoryEntry} folder
 * @returns {Promise<File[]>}
 */
async function filesIn(folder) {
  /** @type {FileSystemFileEntry[]} */
  const entries = await new Promise((resolve, reject) => {
    folder.createReader().readEntries(all => resolve(/** @type {FileSystemFileEntry[]} */ (all)), reject);
  });
  return Promise.all(entries.filter(entry => entry.isFile).map(entry => new Promise(entry.file.bind(entry))));
}

/**
 * A file can be dropped anywhere, and goes to the view that reads its kind.
 * @param {Map<string, View>} views
 */
function acceptDrops(views) {
  addEventListener('dragover', event => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.add('dragging');
  });
  addEventListener('dragleave', () => document.body.classList.remove('dragging'));
  addEventListener('drop', async event => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    document.body.classList.remove('dragging');
    const files = await filesOf(event.dataTransfer);
    const name = VIEW_OF_EXTENSION.get(files[0].name.split('.').at(-1)?.toLowerCase() ?? '') ?? 'capture';
    location.hash = name;
    views.get(name)?.drop?.(files);
  });
}

await new Alert('page-error').attempt(async () => {
  /** @type {Catalogue} */
  const catalogue = await call('GET', 'parts');
  const feed = new DisplayFeed();
  feed.addEventListener('change', () => showLink(feed));
  /** @type {[string, View][]} */
  const named = [
    ['display', new DisplayView(catalogue, feed)],
    ['capture', new CaptureView(catalogue)],
    ['glyphs', new GlyphsView(catalogue, feed)],
    ['board', new BoardView(catalogue, feed)],
    ['power', new PowerView(catalogue)],
  ];
  keepFocus();
  navigate(new Map(named));
  acceptDrops(new Map(named));
});
