/**
 * The documents that the server sends.
 *
 * @typedef {{name: string, family: string, characters: number, outputs: number, colour: ?string, max_count: number}} Part
 * @typedef {{parts: Part[], colours: string[]}} Catalogue
 * @typedef {{code: string, severity: string, time_ns: number, count: number, pin?: string, message: string}} Finding
 * @typedef {Record<string, number[]>} Glyphs Five columns for each character, with bit 0 at the top.
 *
 * @typedef {object} Settings
 * @property {string} part
 * @property {number} count
 * @property {string} text
 * @property {?number} brightness
 * @property {string} align
 * @property {boolean} scroll
 * @property {string} scroll_by
 * @property {number} interval_ms
 * @property {boolean} can_dim
 * @property {boolean} hardware
 * @property {?string} failure
 *
 * @typedef {{svg: string, brightness?: number, settings: Settings}} DisplayEvent
 *
 * @typedef {{part: ?string, count: number, pins: Record<string, string>, options: ?string}} Reading
 * @typedef {object} CaptureFacts Everything but the status comes later: the name when loading, the rest when ready.
 * @property {'empty' | 'loading' | 'ready'} status
 * @property {string} name
 * @property {number} progress
 * @property {?string} problem
 * @property {?string} format
 * @property {?number} sample_rate_hz
 * @property {number} start_ns
 * @property {number} end_ns
 * @property {number} states
 * @property {number} states_kept
 * @property {Finding[]} findings
 * @property {{index: number, name: string, path: string}[]} channels
 * @property {boolean} detected
 * @property {boolean} power_up
 * @property {string} vdd
 * @property {string} sample_rate
 * @property {?string} board
 * @property {Reading[]} alternatives
 * @typedef {CaptureFacts & Reading} Capture
 *
 * @typedef {{index: number, from_ns: number, until_ns: ?number, svg: string, outputs?: string}} CaptureState
 * @typedef {{lanes: {channel: number, levels: string}[], states: {column: number, width: number, text?: ?string}[]}} Waves
 *
 * @typedef {{sign: boolean, bank: number, segments: Record<string, number>}} Digit
 * @typedef {{name: string, output: number, bank: number}} Lamp
 * @typedef {{name: string, chip: string, colour: string, banks: number[], digits: Digit[], lamps: Lamp[]}} Board
 *
 * @typedef {{dissipation_w: number, junction_c: ?number, peak_a: number, average_a: number}} Figures
 * @typedef {object} Advice
 * @property {Figures} worst_case
 * @property {?number} dissipation_limit_w
 * @property {?number} junction_limit_c
 * @property {Finding[]} findings
 * @property {{text: string, options: Record<string, ?string>}[]} remedies
 * @property {{label: string, text: string}[]} details
 * @property {{option: string, value: string, reason: string}[]} assumptions
 * @property {string} svg
 * @typedef {Figures & Advice} PowerReport
 *
 * @typedef {{enter?: () => void, leave?: () => void, drop?: (files: File[]) => void}} View
 */
export {};
