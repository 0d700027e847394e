/** @import {DisplayEvent, Refused} from './types.js' */

const UNREACHABLE = 'The workbench does not answer. Is “latchlight serve” still running?';

/** The server's refusal of a request. */
export class Refusal extends Error {
  /** @param {Refused} answer */
  constructor(answer) {
    super(answer.error);
    this.setting = answer.setting;
    this.remedy = answer.remedy;
    this.wanted = answer.wanted;
  }
}

/**
 * @template T
 * @param {string} method
 * @param {string} route
 * @param {object} [body] A file is sent as it is, and anything else as JSON.
 * @returns {Promise<T>}
 */
export async function call(method, route, body) {
  const answer = await fetch(`api/${route}`, {
    method,
    headers: { 'Latchlight-Quiet': '1' },
    body: body instanceof Blob ? body : JSON.stringify(body),
  }).then(
    response => response.json(),
    () => ({ error: UNREACHABLE }),
  );
  if (answer.error) throw new Refusal(answer);
  return answer;
}

/**
 * Has the server read a font or a board file.
 * @template T
 * @param {string} route
 * @param {File} file
 * @returns {Promise<T>}
 */
export async function open(route, file) {
  checkSize([file], 8);
  return call('POST', `${route}?name=${encodeURIComponent(file.name)}`, file);
}

/**
 * Sends a capture. Unlike fetch, XMLHttpRequest tells how far an upload has got.
 * @param {File[]} files
 * @param {(fraction: number) => void} onProgress
 * @returns {Promise<void>}
 */
export function upload(files, onProgress) {
  return new Promise((resolve, reject) => {
    checkSize(files, 2048);
    const form = new FormData();
    files.forEach(file => form.append('file', file));
    const request = new XMLHttpRequest();
    request.open('PUT', `api/capture?name=${encodeURIComponent(files[0].name)}`);
    request.setRequestHeader('Latchlight-Quiet', '1');
    request.responseType = 'json';
    request.upload.onprogress = event => onProgress(event.loaded / event.total);
    request.onload = () => (request.response?.error ? reject(new Refusal(request.response)) : resolve());
    request.onerror = () => reject(new Error(`${files[0].name} could not be sent. If it is a folder, open the files inside it.`));
    request.send(files.length === 1 ? files[0].slice() : form);
  });
}

/**
 * A server that cuts off a large upload leaves the browser with no reason to show.
 * @param {File[]} files
 * @param {number} mebibytes
 */
function checkSize(files, mebibytes) {
  if (files.reduce((sum, file) => sum + file.size, 0) > mebibytes * 2 ** 20) {
    throw new Error(`${files[0].name} is larger than the ${mebibytes} MiB that the workbench takes.`);
  }
}

/**
 * Runs one job at a time. However many calls come during a run, one more run follows it, so typing and dragging never queue up.
 * @param {() => Promise<unknown>} job
 */
export function coalesce(job) {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isWanted) {
        isWanted = false;
        await job();
      }
    } finally {
      isRunning = false;
    }
  };
}

/** The display's changes, from this page or from anywhere else. */
export class DisplayFeed extends EventTarget {
  /** @type {?DisplayEvent} */
  latest = null;
  isUp = false;
  /** @type {?EventSource} */
  #source = null;

  constructor() {
    super();
    document.addEventListener('visibilitychange', () => this.#connect());
    this.#connect();
  }

  /** A browser allows six connections to a server, so a tab that nobody sees gives its own up. */
  #connect() {
    this.#source?.close();
    if (document.hidden) return;
    const source = (this.#source = new EventSource('api/events?svg'));
    source.onmessage = message => {
      this.latest = JSON.parse(message.data);
      this.isUp = true;
      this.dispatchEvent(new Event('change'));
    };
    source.onerror = () => {
      this.isUp = false;
      this.dispatchEvent(new Event('change'));
      if (source.readyState === EventSource.CLOSED) setTimeout(() => this.#connect(), 5000);
    };
  }
}
