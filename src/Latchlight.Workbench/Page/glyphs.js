/** @import {Catalogue, Glyphs} from './types.js' */
/** @import {DisplayFeed} from './api.js' */
import { Alert } from './alert.js';
import { call, coalesce, open } from './api.js';
import { box, button, download, html, input, listParts, moveByArrows, onFiles, select, showPicture } from './dom.js';
import { Draft } from './draft.js';
import { BLANK, GlyphGrid, thumbnail } from './glyph-grid.js';
import { refill } from './refill.js';

const FIRST_PRIVATE_CODE = 0xe000;
const SAMPLE_LENGTH = 8;

/** @type {Glyphs} */
const EXAMPLE = {
  '♥': [0x0c, 0x1e, 0x3c, 0x1e, 0x0c],
  '♪': [0x60, 0x60, 0x3f, 0x02, 0x0c],
  '☺': [0x10, 0x26, 0x20, 0x26, 0x10],
  '☂': [0x0c, 0x4e, 0x7f, 0x0e, 0x0c],
  '⌂': [0x7c, 0x42, 0x71, 0x42, 0x7c],
};

const codeOf = (/** @type {string} */ character) => `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;

/** Draws characters, shows them on a part, and keeps them as BDF. */
export class GlyphsView {
  #alert = new Alert('glyphs-error');
  #grid = new GlyphGrid((columns, isStep) => this.#draft.edit(font => (font.glyphs[font.character] = columns), isStep));
  #draft = new Draft('glyphs', { name: 'glyphs', character: 'A', text: '', glyphs: /** @type {Glyphs} */ ({}) }, () =>
    this.#show(),
  );
  /** @type {?Glyphs} */
  #builtIn = null;
  #feed;

  /**
   * @param {Catalogue} catalogue
   * @param {DisplayFeed} feed
   */
  constructor(catalogue, feed) {
    this.#feed = feed;
    listParts(
      select('glyphs-part'),
      catalogue.parts.filter(part => part.family === 'HCMS'),
    );
    select('glyphs-part').value = 'HCMS-3916';
    select('glyphs-part').addEventListener('change', () => this.#preview());
    input('glyphs-text').addEventListener('input', () =>
      this.#draft.edit(font => (font.text = input('glyphs-text').value), false),
    );
    input('glyph-character').addEventListener('input', () => this.#typeCharacter());
    input('glyph-character').addEventListener('focus', () => input('glyph-character').select());
    onFiles('glyphs-file', files => this.drop(files));
    moveByArrows(box('glyphs-own'));
    moveByArrows(box('glyphs-base'));
    button('glyphs-undo').addEventListener('click', () => this.#draft.undo());
    button('glyphs-new').addEventListener('click', () => this.#add());
    button('glyphs-remove').addEventListener('click', () => this.#draft.edit(font => delete font.glyphs[font.character]));
    button('glyphs-save').addEventListener('click', () => this.#alert.attempt(() => this.#save(), button('glyphs-save')));
    button('glyphs-show').addEventListener('click', () => this.#alert.attempt(() => this.#send(), button('glyphs-show')));
    button('glyphs-example').addEventListener('click', () =>
      this.#draft.edit(font => Object.assign(font, { glyphs: { ...EXAMPLE, ...font.glyphs }, character: '♥', text: 'I ♥ ♪☺☂⌂' })),
    );
  }

  enter() {
    this.#alert.attempt(() => this.#fetchBuiltIn().then(() => this.#show()));
  }

  async #fetchBuiltIn() {
    if (this.#builtIn) return this.#builtIn;
    /** @type {{glyphs: Glyphs}} */
    const { glyphs } = await call('GET', 'glyphs');
    this.#builtIn = glyphs;
    this.#list('glyphs-base', glyphs);
    return glyphs;
  }

  /**
   * A font's glyphs join those that are there, so that opening one loses no drawing but of the same characters.
   * @param {File[]} files
   */
  drop([file]) {
    this.#alert.attempt(async () => {
      /** @type {{name: string, glyphs: Glyphs}} */
      const { name, glyphs } = await open('glyphs/open', file);

      // A font that was saved here carries the built-in glyphs too, and those are not the user's own.
      const builtIn = await this.#fetchBuiltIn();
      const hasBuiltIn = Object.keys(builtIn).every(character => character in glyphs);
      const differing = Object.entries(glyphs).filter(
        ([character, columns]) =>
          !hasBuiltIn || character in this.#draft.value.glyphs || String(columns) !== String(builtIn[character]),
      );
      const character = differing[0]?.[0] ?? 'A';
      this.#draft.edit(font =>
        Object.assign(font, { name, character, glyphs: { ...font.glyphs, ...Object.fromEntries(differing) } }),
      );
    }, input('glyphs-file'));
  }

  /** The selected glyph: in the sample that was typed, or else among its neighbours. */
  get #sample() {
    const { text, character, glyphs } = this.#draft.value;
    const own = [...new Set([...Object.keys(glyphs), character])].filter(each => !/\p{Cc}/u.test(each));
    const start = Math.max(0, own.indexOf(character) - SAMPLE_LENGTH + 1);
    if (!text) return own.slice(start, start + SAMPLE_LENGTH).join('');
    return text.includes(character) || !own.includes(character) ? text : text + character;
  }

  get #columns() {
    const { glyphs, character } = this.#draft.value;
    return glyphs[character] ?? this.#builtIn?.[character] ?? BLANK;
  }

  #show() {
    const { glyphs, character, text } = this.#draft.value;
    const field = input('glyph-character');
    if (document.activeElement !== field) field.value = /[\p{C}\p{Z}]/u.test(character) ? codeOf(character) : character;
    if (input('glyphs-text').value !== text) input('glyphs-text').value = text;
    this.#grid.show(this.#columns);
    this.#list('glyphs-own', glyphs);
    button('glyphs-undo').disabled = !this.#draft.canUndo;
    button('glyphs-remove').disabled = !(character in glyphs);
    this.#preview();
  }

  /**
   * @param {string} id
   * @param {Glyphs} glyphs
   */
  #list(id, glyphs) {
    const sorted = Object.keys(glyphs).sort();
    const current = this.#draft.value.character;
    refill(
      box(id),
      sorted.map((character, index) =>
        html(
          'button',
          {
            'aria-label': `${character} ${codeOf(character)}`,
            'aria-pressed': glyphs === this.#builtIn ? null : character === current,
            'data-key': codeOf(character),
            title: `${character} ${codeOf(character)}`,
            tabindex: index === Math.max(0, sorted.indexOf(current)) ? 0 : -1,
            click: () => this.#draft.edit(font => (font.character = character), false),
          },
          thumbnail(glyphs[character]),
        ),
      ),
    );
  }

  #typeCharacter() {
    const typed = input('glyph-character').value;
    const code = /^U\+([0-9A-F]{2,5})$/i.exec(typed);
    const character = code ? String.fromCodePoint(parseInt(code[1], 16)) : [...typed].at(-1);
    if (character && !/\p{Cs}/u.test(character)) this.#draft.edit(font => (font.character = character), false);
  }

  #add() {
    this.#draft.edit(font => {
      let code = FIRST_PRIVATE_CODE;
      while (String.fromCodePoint(code) in font.glyphs) code++;
      font.character = String.fromCodePoint(code);
      font.glyphs[font.character] = BLANK;
      font.text = '';
    });
  }

  #preview = coalesce(() =>
    this.#alert.attempt(async () => {
      const { glyphs, character } = this.#draft.value;
      const request = {
        part: select('glyphs-part').value,
        text: this.#sample,
        glyphs: { ...glyphs, [character]: this.#columns },
      };
      /** @type {{svg: string}} */
      const { svg } = await call('POST', 'glyphs/picture', request);
      showPicture('glyphs-picture', svg);
    }),
  );

  async #save() {
    const { name, glyphs } = this.#draft.value;
    /** @type {{bdf: string}} */
    const { bdf } = await call('POST', 'glyphs/save', { name, glyphs, alone: input('glyphs-alone').checked });
    download(`${name}.bdf`, bdf);
  }

  async #send() {
    const part = this.#feed.latest?.settings.hardware ? undefined : select('glyphs-part').value;
    await call('PUT', 'display', { part, glyphs: this.#draft.value.glyphs, text: this.#sample, scroll: 'auto' });
    location.hash = 'display';
  }
}
