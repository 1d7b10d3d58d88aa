// The label sheets and rolls, in mm. On each of them the block of stickers lies in the middle of the page.

/** @typedef {{width: number, height: number}} Size */

/**
 * @typedef {object} Paper
 * @property {string} name
 * @property {Size} page
 * @property {Size} sticker
 * @property {number} columns
 * @property {number} rows The rows touch each other.
 * @property {number} gap Between two columns.
 * @property {number} padding What is left blank along each edge, since no printer feeds its paper exactly.
 */

const A4 = { width: 210, height: 297 };
const LETTER = { width: 215.9, height: 279.4 };

/** @param {string} name @param {number} width @param {number} height @returns {Paper} */
function roll(name, width, height) {
  return { name, page: { width, height }, sticker: { width, height }, columns: 1, rows: 1, gap: 0, padding: 3 };
}

/** @type {Paper[]} */
const PAPERS = [
  { name: "A4, 21 of 63.5 × 38.1 mm (Avery L7160)", page: A4, sticker: { width: 63.5, height: 38.1 }, columns: 3, rows: 7, gap: 2.5, padding: 2.2 },
  { name: "A4, 24 of 63.5 × 33.9 mm (Avery L7159)", page: A4, sticker: { width: 63.5, height: 33.9 }, columns: 3, rows: 8, gap: 2.5, padding: 2.2 },
  { name: "A4, 14 of 99.1 × 38.1 mm (Avery L7163)", page: A4, sticker: { width: 99.1, height: 38.1 }, columns: 2, rows: 7, gap: 2.5, padding: 2.2 },
  { name: "A4, 8 of 99.1 × 67.7 mm (Avery L7165)", page: A4, sticker: { width: 99.1, height: 67.7 }, columns: 2, rows: 4, gap: 2.5, padding: 3.5 },
  { name: "Letter, 30 of 2⅝ × 1 in (Avery 5160)", page: LETTER, sticker: { width: 66.675, height: 25.4 }, columns: 3, rows: 10, gap: 3.175, padding: 1.7 },
  { name: "Letter, 10 of 4 × 2 in (Avery 5163)", page: LETTER, sticker: { width: 101.6, height: 50.8 }, columns: 2, rows: 5, gap: 4.7625, padding: 3.2 },
  roll("Roll, 89 × 36 mm (Dymo 99012)", 89, 36),
  roll("Roll, 62 × 29 mm (Brother DK-11209)", 62, 29),
  roll("Roll, 100 × 62 mm (Brother DK-11202)", 100, 62),
  roll("Roll, 4 × 2 in", 101.6, 50.8),
];

/** Where a sticker's top left corner lies. Places count from 0, row by row. @param {Paper} paper @param {number} place */
function corner({ page, sticker, columns, rows, gap }, place) {
  const pitch = sticker.width + gap;
  return {
    left: (page.width - columns * pitch + gap) / 2 + (place % columns) * pitch,
    top: (page.height - rows * sticker.height) / 2 + Math.floor(place / columns) * sticker.height,
  };
}
