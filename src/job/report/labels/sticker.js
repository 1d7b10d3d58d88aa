// Makes one sticker. Users' text only ever becomes a text node.

/**
 * @typedef {object} Part
 * @property {string} name
 * @property {string | null} garmentSize
 * @property {string | null} order
 * @property {string | null} due
 * @property {string} colour
 * @property {string} size
 * @property {string} material
 * @property {number} quantity Further copies are fillers.
 * @property {string} picture As markup.
 * @property {string[]} bands As markup, in which nestd has escaped the names.
 * @property {{copies: number, text: string}[]} notes The list's other columns, for one run of copies after another.
 */

/**
 * @typedef {object} Copy
 * @property {Part} part
 * @property {number} number The part's number in the printout.
 * @property {number} nth Among the part's copies, from 1.
 * @property {number} load The number of its sheet or lay.
 * @property {string} place The sheet as the printout names it.
 */

/** The sizes of a paper's letters and lines, in mm. @typedef {{letter: number, line: number, name: number, nameLine: number}} Type */

const FAMILY = 'Arial, "Liberation Sans", Helvetica, sans-serif';
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
ruler.font = `bold 100px ${FAMILY}`;

/** The smallest letters, of 6.5 points, are still easy to read. @param {Paper} paper @returns {Type} */
function typeFor({ sticker }) {
  const letter = Math.max(2.3, Math.min(sticker.height / 13.5, sticker.width / 24));
  return { letter, line: 1.2 * letter, name: 1.35 * letter, nameLine: 1.55 * letter };
}

/** @param {string} tag @param {string} classes @param {...(Node | string | null)} children */
function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  made.className = classes;
  for (const child of children) if (child) made.append(child);
  return made;
}

/** @param {string} tag @param {string} classes @param {string} markup */
function fromMarkup(tag, classes, markup) {
  return Object.assign(element(tag, classes), { innerHTML: markup });
}

/** Ends a text with an ellipsis after so many lines. @param {HTMLElement} text @param {number} lines */
function clamped(text, lines) {
  text.classList.add("clamped");
  text.style.setProperty("-webkit-line-clamp", String(lines));
  return text;
}

/** The part's number and name. A long name has smaller letters, and then two lines. @param {Copy} copy @param {Paper} paper */
function heading({ part, number }, paper) {
  const type = typeFor(paper);
  const text = `#${number} ${part.name}`;
  const fitting = (0.97 * (paper.sticker.width - 2 * paper.padding)) / (ruler.measureText(text).width / 100);
  const lines = fitting < type.letter ? 2 : 1;
  const made = clamped(element("div", "name", text), lines);
  made.style.fontSize = `${Math.max(type.letter, Math.min(type.name, fitting))}mm`;
  if (lines > 1) made.style.lineHeight = `${type.line}mm`;
  return { made, height: lines > 1 ? lines * type.line : type.nameLine };
}

/** @param {Copy} copy */
function noteOf({ part, nth }) {
  let before = 0;
  return part.notes.find((note) => nth <= (before += note.copies))?.text ?? "";
}

/** @param {Part} part */
function orderLine({ order, due, colour }) {
  const name = order === null ? null : element("b", "order", order);
  name?.style.setProperty("border-color", colour);
  const date = due && element("span", "whole", `due ${due}`);
  return name || date ? element("div", "line", name, date) : null;
}

/** @param {Copy} copy @param {Paper} paper @param {string} job */
function sticker(copy, paper, job) {
  const { part, nth, place } = copy;
  const name = heading(copy, paper);
  const order = orderLine(part);
  const garment = part.garmentSize && `Size ${part.garmentSize}`;
  const beside = [garment && part.size, part.material].filter(Boolean).join(" · ");
  const size = element("div", "line", element("b", "whole", garment || part.size), element("span", "", beside));
  const count = nth > part.quantity ? "filler" : `copy ${nth} of ${part.quantity}`;
  const where = [element("b", "whole", place), element("span", "whole", count)];
  const foot = element("div", "line", ...where, element("span", "job", job));

  const room = Math.floor((paper.sticker.height - 2 * paper.padding - name.height) / typeFor(paper).line);
  const lines = Math.max(1, room - 2 - (order ? 1 : 0));
  const details = element("div", "", ...part.bands.map((band) => fromMarkup("span", "", `${band} `)));
  const note = noteOf(copy);
  if (note) details.append(part.bands.length ? `· ${note}` : note);
  const facts = element("div", "facts", clamped(details, lines));
  const middle = element("div", "middle", facts, fromMarkup("div", "picture", part.picture));
  return element("div", "sticker", name.made, order, size, middle, foot);
}
