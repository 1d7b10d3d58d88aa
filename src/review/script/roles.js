// Gives lines and pens their roles.

/** A pen that is cut holds outlines and holes alike, and nestd tells them apart. */
const PEN_ROLES = { "": "As read", cut: "Cut", slit: "Slit", mark: "Mark", "left-out": "Left out" };
/** Artwork can have thousands of pens. The others are reached by clicking one of their lines. */
const PENS_LISTED = 40;
/** In steps of the grid: ends that are this near each other meet, as they seem to in the picture. */
const JOINT = 20;

class RoleEditor {
  /** @param {SectionHead} head @param {DrawingData} drawing @param {Viewer} viewer @param {AnswerSheet} sheet */
  constructor(head, drawing, viewer, sheet) {
    this.head = head;
    this.drawing = drawing;
    this.viewer = viewer;
    this.sheet = sheet;
    this.question = answerAbout(head, "role", [], "", "");
    /** @type {number[][]} */
    this.linesOfPen = drawing.pens.map(() => []);
    drawing.lines.forEach((line, index) => this.linesOfPen[line[1]].push(index));
    this.heading = element("p", { class: "quiet", "aria-live": "polite" });
    this.buttons = Object.entries(ROLES).map(([role, { words, colour }]) => {
      const made = button(element("span", {}, swatch(colour), words), () => this.setLines(role, words), { "data-role": role });
      return { role, made };
    });
    this.reset = button("As read", () => this.setLines(UNANSWERED, ""));
    this.adders = [button("Add the lines that join it", () => this.selectJoined()), button("Add all like it", () => this.selectAlike())];
    this.legend = element("div", { class: "pens" });
    /** @type {Map<number, HTMLSelectElement>} */
    this.menus = new Map();
    const byUse = drawing.pens.map((_, pen) => pen).sort((one, other) => this.linesOfPen[other].length - this.linesOfPen[one].length);
    for (const pen of byUse.slice(0, PENS_LISTED)) this.listPen(pen);
    sheet.onChange(() => this.showRoles());
    this.showRoles();
  }

  lineElement() {
    return element("div", {}, element("h4", {}, "A line"), this.heading,
      element("div", { class: "row" }, ...this.buttons.map(({ made }) => made), this.reset, ...this.adders));
  }

  penElement() {
    return element("div", {}, element("h4", {}, "All lines of one kind"), this.legend);
  }

  /** @param {number} line @returns {Subject} */
  subjectOf(line) {
    const [piece, pen, at, , , answeredAt] = this.drawing.lines[line];
    return { name: this.drawing.pieces[piece] + this.drawing.pens[pen].name, at: answeredAt ?? at };
  }

  /** @param {number} pen */
  listPen(pen) {
    const { name, words, colour } = this.drawing.pens[pen];
    const options = Object.entries(PEN_ROLES).map(([value, text]) => element("option", { value }, text));
    const menu = element("select", { "aria-label": `The role of ${words}` }, ...options);
    menu.addEventListener("change", () => {
      const label = `${menu.selectedOptions[0].text}: ${words}`;
      this.sheet.give([answerAbout(this.head, "role", [{ name }], menu.value || UNANSWERED, label)]);
    });
    menu.value = this.sheet.reading(this.question, { name });
    const text = element("span", {}, swatch(`rgb(${colour.join(" ")})`), `${sentence(words.replace(/^the /, ""))} (${this.linesOfPen[pen].length})`);
    this.legend.append(element("div", { class: "pen" }, button(text, () => this.viewer.select(this.linesOfPen[pen])), menu));
    this.menus.set(pen, menu);
  }

  /** @param {string} role @param {string} words */
  setLines(role, words) {
    const lines = this.viewer.selected;
    const label = `${words}: ${lines.length === 1 ? `the ${this.sizeOf(lines[0])} line` : counted(lines.length, "line")}`;
    this.sheet.give([answerAbout(this.head, "role", lines.map((line) => this.subjectOf(line)), role, label)]);
  }

  /** Adds the rest of a contour that is drawn as loose lines. It stops at a fork, where it could go on in two ways. */
  selectJoined() {
    const { lines } = this.drawing;
    const found = new Set(this.viewer.selected);
    const cellOf = (/** @type {number} */ x, /** @type {number} */ y) => `${Math.floor(x / JOINT)} ${Math.floor(y / JOINT)}`;
    /** @type {Map<string, Array<{ line: number, end: Place }>>} */
    const cells = new Map();
    for (const [line, [, , , curves]] of lines.entries()) {
      for (const end of curves.flatMap(endsOf)) {
        const cell = cells.get(cellOf(...end)) ?? [];
        cell.push({ line, end });
        cells.set(cellOf(...end), cell);
      }
    }
    // A line that is drawn twice makes no fork.
    const shapeOf = (/** @type {number} */ line) => lines[line][2].join();
    const around = [-JOINT, 0, JOINT];
    // The loop also reaches the lines that it adds.
    for (const own of found) {
      for (const [x, y] of lines[own][3].flatMap(endsOf)) {
        const met = around.flatMap((right) => around.flatMap((up) => cells.get(cellOf(x + right, y + up)) ?? []))
          .filter(({ line, end }) => shapeOf(line) !== shapeOf(own) && lines[line][1] === lines[own][1] && Math.hypot(end[0] - x, end[1] - y) <= JOINT);
        if (met.every(({ line }) => shapeOf(line) === shapeOf(met[0].line))) met.forEach(({ line }) => found.add(line));
      }
    }
    this.viewer.select([...found]);
  }

  /** Adds the lines of the same pen and length. */
  selectAlike() {
    const [, pen, at] = this.drawing.lines[this.viewer.selected[0]];
    const isAlike = (/** @type {number} */ line) => Math.abs(this.drawing.lines[line][2][4] - at[4]) <= 0.003 * at[4];
    this.viewer.select([...new Set([...this.viewer.selected, ...this.linesOfPen[pen].filter(isAlike)])]);
  }

  /** @param {number} line */
  sizeOf(line) {
    const [left, bottom, right, top] = this.drawing.lines[line][2];
    return `${[right - left, top - bottom].map((side) => figure(side * this.viewer.fileUnit)).join(" × ")} ${this.drawing.unit}`;
  }

  showSelection() {
    const lines = this.viewer.selected;
    const pen = this.drawing.lines[lines[0]]?.[1];
    if (lines.length === 0) this.heading.textContent = "Click a line in the picture, and say what it is. Hold Shift for several.";
    else if (lines.length === 1) this.heading.textContent = `${this.sizeOf(lines[0])}, one of ${this.drawing.pens[pen].words}. It is:`;
    else this.heading.textContent = `${lines.length} lines. They are:`;
    if (lines.length > 0 && !this.menus.has(pen)) this.listPen(pen);
    const roles = new Set(lines.map((line) => this.sheet.reading(this.question, this.subjectOf(line))));
    for (const { role, made } of this.buttons) made.setAttribute("aria-pressed", String(roles.size === 1 && roles.has(role)));
    for (const made of [...this.buttons.map(({ made }) => made), this.reset, ...this.adders]) made.disabled = lines.length === 0;
  }

  /** Draws the lines whose roles were given on this page in their new colours. */
  showRoles() {
    const { drawing, sheet, viewer } = this;
    for (const [pen, menu] of this.menus) menu.value = sheet.reading(this.question, { name: drawing.pens[pen].name });
    this.showSelection();
    const hasChanges = sheet.hasGiven(this.head, "role");
    if (!hasChanges && viewer.changed.size === 0) return;
    viewer.changed = new Map();
    const given = (/** @type {Subject} */ subject) => sheet.given.get(AnswerSheet.key(this.question, subject))?.answer.reading;
    const ofPens = drawing.pens.map(({ name }) => given({ name }));
    for (const [index, line] of hasChanges ? drawing.lines.entries() : []) {
      const own = given(this.subjectOf(index));
      const role = own && own !== UNANSWERED ? own : ofPens[line[1]];
      // A reading that was picked above shows which of its cut lines are holes.
      if (!role || role === UNANSWERED || (role === "cut" && viewer.picture.outcome !== drawing.outcome)) continue;
      const { colour } = ROLES[/** @type {RoleName} */ (role === "cut" ? "outline" : role)];
      const path = viewer.changed.get(colour) ?? new Path2D();
      for (const curve of line[3]) trace(path, curve);
      viewer.changed.set(colour, path);
    }
    viewer.draw();
  }
}

/** A closed line has no ends. @param {Polyline} curve @returns {Place[]} */
function endsOf(curve) {
  /** @type {Place} */
  const last = [0, 0];
  curve.forEach((move, index) => (last[index % 2] += move));
  return last[0] === curve[0] && last[1] === curve[1] ? [] : [[curve[0], curve[1]], last];
}
