// The section of a parts list: its questions, and below them its table, with a menu for each column, row and the unit.

/**
 * @typedef {{ reading: string, label: string, isSingle: boolean }} ListOption
 * @typedef {{ heading: string, name: string, subject: string, meaning: string }} ListColumn
 * @typedef {{ number: number, cells: string[], subject: string | null, reading: string | null, hasSize: boolean,
 *   quantity: number | null }} ListRow
 * @typedef {{ kind: "list", columns: ListColumn[], rows: ListRow[], rowsLeftOut: number, unit: string | null,
 *   meanings: ListOption[], units: ListOption[], rowReadings: ListOption[], rectangle: ListOption,
 *   questions: Question[] }} ListData
 */

const UNUSED_COLUMN = "unused";

/** A menu of the readings of one question about one subject. */
class ReadingMenu {
  /**
   * @param {SectionHead} head
   * @param {AnswerSheet} sheet
   * @param {{ question: string, subject: Subject, read: string, options: ListOption[], name: string }} about
   *   `read` is the reading that the job was nested with, or "" if it found none. `name` starts the answer's label.
   */
  constructor(head, sheet, about) {
    this.head = head;
    this.sheet = sheet;
    this.about = about;
    this.element = element("select", { "aria-label": about.name });
    // A thousand rows with a thousand drawings each would take seconds, so a menu is filled when it is used.
    this.isFull = false;
    for (const event of ["focus", "pointerdown"]) this.element.addEventListener(event, () => this.fill());
    this.element.addEventListener("change", () => sheet.give([this.answer(this.element.value)]));
    sheet.onChange(() => this.show());
    this.show();
  }

  /** @param {string} reading */
  answer(reading) {
    const { question, subject, options, name } = this.about;
    const label = options.find((option) => option.reading === reading)?.label;
    return answerAbout(this.head, question, [subject], reading || UNANSWERED, label ? `${name} is ${label}` : "");
  }

  /** The reading in force. An answer that names a drawing of another job is none. */
  reading() {
    const answered = this.sheet.reading(answerAbout(this.head, this.about.question, [], "", ""), this.about.subject);
    return answered && this.about.options.some((option) => option.reading === answered) ? answered : this.about.read;
  }

  fill() {
    if (this.isFull) return;
    this.isFull = true;
    this.list(this.about.options);
    this.show();
  }

  /** @param {ListOption[]} options */
  list(options) {
    const none = this.about.read === "" ? [new Option("no drawing found", "")] : [];
    this.element.replaceChildren(...none, ...options.map((option) => new Option(option.label, option.reading)));
  }

  show() {
    const reading = this.reading();
    if (!this.isFull) this.list(this.about.options.filter((option) => option.reading === reading));
    this.element.value = reading;
    this.element.classList.toggle("changed", reading !== this.about.read);
    this.element.classList.toggle("open", reading === "");
  }
}

/** @param {SectionHead} head @param {ListData} list @param {AnswerSheet} sheet */
function columnMenus(head, list, sheet) {
  const menus = list.columns.map((column) => new ReadingMenu(head, sheet, {
    question: "column", subject: { name: column.subject }, read: column.meaning, options: list.meanings, name: sentence(column.name),
  }));
  for (const menu of menus) {
    menu.element.addEventListener("change", () => {
      const isSingle = list.meanings.some((meaning) => meaning.reading === menu.reading() && meaning.isSingle);
      const rivals = menus.filter((other) => isSingle && other !== menu && other.reading() === menu.reading());
      sheet.give(rivals.map((rival) => rival.answer(UNUSED_COLUMN)));
    });
  }
  return menus;
}

/** @param {SectionHead} head @param {ListData} list @param {ListRow} row @param {AnswerSheet} sheet */
function rowMenu(head, list, row, sheet) {
  if (row.subject === null) return null;
  const hasRectangle = row.hasSize || row.reading === list.rectangle.reading;
  return new ReadingMenu(head, sheet, {
    question: "row",
    subject: { name: row.subject },
    read: row.reading ?? "",
    options: hasRectangle ? [list.rectangle, ...list.rowReadings] : list.rowReadings,
    name: `Row ${row.number} (${row.subject.split(" | ")[0]})`,
  });
}

/** @param {SectionHead} head @param {ListData} list @param {AnswerSheet} sheet @returns {Node[]} */
function listSection(head, list, sheet) {
  const columns = columnMenus(head, list, sheet);
  const isRead = list.rows.some((row) => row.subject !== null);
  const rowMenus = list.rows.map((row) => rowMenu(head, list, row, sheet));
  const own = (/** @type {Node[]} */ ...cells) => (isRead ? cells : []);
  const headings = list.columns.map((column, index) => element("th", { scope: "col" }, element("div", {}, column.heading || "\u00a0"), columns[index].element));
  const rows = list.rows.map((row, index) => element("tr", {},
    element("th", { scope: "row" }, String(row.number)),
    ...own(element("td", {}, rowMenus[index]?.element ?? null), element("td", { class: "count" }, String(row.quantity ?? ""))),
    ...list.columns.map((_, column) => element("td", { "data-column": String(column) }, row.cells[column] ?? ""))));
  const table = element("table", {},
    element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "Row"),
      ...own(element("th", { scope: "col" }, "Cut as"), element("th", { scope: "col" }, "Ordered")), ...headings)),
    element("tbody", {}, ...rows));

  const pending = element("p", { class: "quiet", "aria-live": "polite" });
  const update = () => {
    columns.forEach((menu, column) => {
      const isUnused = menu.reading() === UNUSED_COLUMN;
      if (headings[column].classList.contains("unused") === isUnused) return;
      for (const cell of [headings[column], ...table.querySelectorAll(`[data-column="${column}"]`)]) cell.classList.toggle("unused", isUnused);
    });
    const isChanged = ["column", "row", "unit"].some((question) => sheet.hasGiven(head, question));
    pending.textContent = isChanged
      ? "Your changes count when the job is nested again. They hold for every list with these headings."
      : "Check what each column means and what each row is cut as. You can change any of them.";
  };
  sheet.onChange(update);
  update();

  // Menus settle a refusal that is about the columns, and one about rows once each of its rows has a reading.
  const isSettledOtherwise = (/** @type {Question} */ question) => {
    const subjects = question.choices.at(-1)?.answers.filter((answer) => answer.question === "row").flatMap((answer) => answer.about ?? []) ?? [];
    const isAnswered = (/** @type {Subject} */ subject) => sheet.reading(answerAbout(head, "row", [], "", ""), subject) !== "";
    return isRead ? subjects.length > 0 && subjects.every(isAnswered) : sheet.hasGiven(head, "column");
  };
  const unit = list.unit === null ? null : new ReadingMenu(head, sheet, {
    question: "unit", subject: {}, read: list.unit, options: list.units, name: "The unit of bare sizes",
  });
  return [
    ...list.questions.map((question) => questionElement(question, sheet, { isSettledOtherwise: () => isSettledOtherwise(question) })),
    pending,
    element("div", { class: "list", tabindex: "0", role: "region", "aria-label": `The rows of ${head.file}` }, table),
    element("div", { class: "row" },
      list.rowsLeftOut > 0 ? element("span", { class: "quiet" }, `${counted(list.rowsLeftOut, "further row")} not shown.`) : null,
      unit && element("label", {}, "Sizes with no unit are in ", unit.element),
      button("Forget all answers about lists with these headings", () => sheet.forget(head))),
  ];
}
