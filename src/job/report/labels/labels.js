// Lays the job's copies out on pages, and again whenever a choice changes.

/**
 * @typedef {object} Job
 * @property {string} name
 * @property {"mm" | "inch"} unit
 * @property {Part[]} parts
 * @property {number[][]} patterns The copies of each in cut order, as indices into `parts`.
 * @property {Load[]} loads
 */

/**
 * @typedef {object} Load What is cut at once: a sheet, or a lay with all its plies.
 * @property {number} number
 * @property {number} pattern
 * @property {{plies: number, bundles: (string | null)[]} | null} lay With a letter for each copy of the pattern.
 */

/** A browser prints about this many stickers without a long wait. More are printed in several lots of whole pages. */
const LOT = 2000;
/** The key under which the browser keeps the paper for the next job. */
const STORED_PAPER = "nestd-label-paper";

/** @template {HTMLElement} Kind @param {string} id @param {new () => Kind} kind @returns {Kind} */
function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {Job} */
const job = JSON.parse(byId("job", HTMLScriptElement).text);
const choices = {
  paper: byId("paper", HTMLSelectElement),
  start: byId("start", HTMLInputElement),
  from: byId("from", HTMLInputElement),
  to: byId("to", HTMLInputElement),
  lot: byId("lot", HTMLSelectElement),
};

const lastLoad = job.loads[job.loads.length - 1]?.number ?? 1;

/** Where the copies of one place in a pattern lie. A lay's come off the table as one stack. @param {Load} load @param {number} position */
function placesOf({ number, lay }, position) {
  if (lay === null) return [`Sheet ${number}`];
  const bundle = lay.bundles[position] ? `, bundle ${lay.bundles[position]}` : "";
  return Array.from({ length: lay.plies }, (_, before) => `Lay ${number}${bundle}, ply ${before + 1}`);
}

/** @returns {Copy[]} */
function allCopies() {
  const counts = job.parts.map(() => 0);
  return job.loads.flatMap((load) =>
    job.patterns[load.pattern].flatMap((index, position) =>
      placesOf(load, position).map((place) => ({ part: job.parts[index], number: index + 1, nth: ++counts[index], load: load.number, place })),
    ),
  );
}

/** Brings a field's number into its range, and shows what is taken. @param {HTMLInputElement} field @param {number} least @param {number} most */
function within(field, least, most) {
  const number = Math.min(most, Math.max(least, Math.round(field.valueAsNumber) || least));
  Object.assign(field, { min: least, max: most, value: number });
  return number;
}

/** @param {HTMLElement} field @param {boolean} isNeeded */
function showIf(field, isNeeded) {
  field.closest("label")?.toggleAttribute("hidden", !isNeeded);
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {Paper} paper */
function setMeasures(paper) {
  const type = typeFor(paper);
  const measures = {
    "page-width": paper.page.width,
    "page-height": paper.page.height,
    ...paper.sticker,
    padding: paper.padding,
    letter: type.letter,
    line: type.line,
    "name-line": type.nameLine,
  };
  for (const [name, length] of Object.entries(measures)) document.body.style.setProperty(`--${name}`, `${length}mm`);
  document.body.style.setProperty("--family", FAMILY);
  const size = `${paper.page.width}mm ${paper.page.height}mm`;
  byId("paper-size", HTMLStyleElement).textContent = `@page { size: ${size}; margin: 0; }`;
}

/** @param {Copy[]} copies @param {Paper} paper @param {number} used The places of the first page that are gone. */
function pages(copies, paper, used) {
  const places = paper.columns * paper.rows;
  const made = Array.from({ length: Math.ceil((used + copies.length) / places) }, () => element("section", "page"));
  copies.forEach((copy, index) => {
    const { left, top } = corner(paper, (used + index) % places);
    const own = sticker(copy, paper, job.name);
    Object.assign(own.style, { left: `${left}mm`, top: `${top}mm` });
    made[Math.floor((used + index) / places)].append(own);
  });
  return made;
}

/** @param {number} lot Which of the lots is shown, from 0. */
function show(lot) {
  const paper = PAPERS[choices.paper.selectedIndex];
  const places = paper.columns * paper.rows;
  const used = within(choices.start, 1, places) - 1;
  const from = within(choices.from, 1, lastLoad);
  const to = within(choices.to, from, lastLoad);
  const copies = allCopies().filter((copy) => copy.load >= from && copy.load <= to);

  const inLot = Math.ceil(LOT / places) * places;
  const lots = Array.from({ length: Math.ceil((used + copies.length) / inLot) }, (_, index) => ({
    first: Math.max(0, index * inLot - used),
    end: Math.min(copies.length, (index + 1) * inLot - used),
  }));
  choices.lot.replaceChildren(...lots.map(({ first, end }) => new Option(`${first + 1} to ${end}`)));
  choices.lot.selectedIndex = lot;
  showIf(choices.start, places > 1);
  showIf(choices.from, lastLoad > 1);
  showIf(choices.lot, lots.length > 1);

  setMeasures(paper);
  const shown = copies.slice(lots[lot]?.first, lots[lot]?.end);
  const made = pages(shown, paper, lot === 0 ? used : 0);
  byId("pages", HTMLElement).replaceChildren(...made);
  const some = lots.length > 1 ? `${shown.length} of ` : "";
  const more = lots.length > 1 ? " Choose and print each lot under Stickers in turn." : "";
  byId("count", HTMLElement).textContent = `${some}${counted(copies.length, "sticker")} on ${counted(made.length, "page")}.${more}`;
}

/** The paper that was chosen last, or else the usual one where the job's unit is used. */
function firstPaper() {
  const usual = PAPERS.findIndex((paper) => paper.page === (job.unit === "inch" ? LETTER : A4));
  try {
    const stored = PAPERS.findIndex((paper) => paper.name === localStorage.getItem(STORED_PAPER));
    return stored < 0 ? usual : stored;
  } catch {
    // Some browsers give a local file no storage.
    return usual;
  }
}

function storePaper() {
  try {
    localStorage.setItem(STORED_PAPER, choices.paper.value);
  } catch {
    // The choice then lasts for this page only.
  }
}

choices.paper.append(...PAPERS.map((paper) => new Option(paper.name)));
choices.paper.selectedIndex = firstPaper();
choices.paper.addEventListener("change", storePaper);
choices.to.valueAsNumber = lastLoad;
if (job.loads.some((load) => load.lay !== null)) byId("loads", HTMLElement).textContent = "Lays";
byId("choices", HTMLFormElement).addEventListener("change", (event) => show(event.target === choices.lot ? choices.lot.selectedIndex : 0));
byId("print", HTMLButtonElement).addEventListener("click", () => print());
show(0);
