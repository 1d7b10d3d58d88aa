// Sets a drawing's scale from a true length.

/** In millimetres. */
const TYPED_UNITS = /** @type {Record<string, number>} */ ({ mm: 1, cm: 10, m: 1000, in: 25.4, inch: 25.4, '"': 25.4 });
/** A typed length is rounded. Within this share of one of these units, in millimetres, the file is taken to be in that unit. */
const USUAL_UNITS = [1, 10, 1000, 25.4, 304.8, 25.4 / 72, 25.4 / 90, 25.4 / 96];
const USUAL_SHARE = 0.0005;
/** A curve whose size is known no better than this share cannot set a scale of its own. */
const COARSE_SHARE = 0.002;

class ScaleEditor {
  /** @param {SectionHead} head @param {DrawingData} drawing @param {Viewer} viewer @param {AnswerSheet} sheet */
  constructor(head, drawing, viewer, sheet) {
    this.head = head;
    this.drawing = drawing;
    this.viewer = viewer;
    this.sheet = sheet;
    this.hint = element("p", { class: "quiet" });
    this.fields = [0, 1].map((index) => {
      const name = element("span");
      const input = element("input", { type: "text", inputmode: "decimal", autocomplete: "off", class: "length" });
      input.addEventListener("change", () => this.type(index));
      return { name, input, label: element("label", {}, name, input, ` ${drawing.unit}`) };
    });
    sheet.onChange(() => this.show());
    this.show();
  }

  element() {
    return element("div", {}, element("h4", {}, "The true size"), this.hint, element("div", { class: "row" }, ...this.fields.map(({ label }) => label)));
  }

  /** What is measured, and each of its lengths in the file's units. @returns {{ what: string, lengths: Array<[string, number]> }} */
  measured() {
    const { outcome } = this.viewer.picture;
    if (this.viewer.selected.length !== 1) {
      const [left, bottom, right, top] = this.viewer.picture.wholeBox.map((side) => (side * this.drawing.step) / this.drawing.fileUnit);
      const [width, height] = outcome ? outcome.largest.map((side) => side / outcome.fileUnit) : [right - left, top - bottom];
      const what = outcome ? (outcome.copies > 1 ? "the largest part" : "the part") : "the drawing";
      return { what, lengths: [["Width", width], ["Height", height]] };
    }
    const [left, bottom, right, top, length] = this.drawing.lines[this.viewer.selected[0]][2];
    const isStraight = length <= Math.hypot(right - left, top - bottom) * 1.000001;
    return { what: "the line", lengths: isStraight ? [["Length", length]] : [["Width", right - left], ["Height", top - bottom]] };
  }

  show() {
    const { drawing, viewer } = this;
    const answered = Number(this.sheet.reading(answerAbout(this.head, "scale", [], "", ""), {})) / drawing.millimetres;
    const fileUnit = answered > 0 ? answered : drawing.fileUnit;
    if (fileUnit !== viewer.fileUnit) {
      viewer.fileUnit = fileUnit;
      viewer.draw();
    }
    const { what, lengths } = this.measured();
    this.hint.textContent = `This is the size of ${what}. If it is wrong, type the true one, and the whole drawing follows.`;
    this.fields.forEach(({ name, input, label }, index) => {
      const [words, length] = lengths[index] ?? ["", 0];
      label.hidden = !(length > 0);
      name.textContent = `${words} `;
      input.value = figure(length * fileUnit);
      input.removeAttribute("aria-invalid");
    });
  }

  /** @param {number} index */
  type(index) {
    const { input } = this.fields[index];
    const { what, lengths } = this.measured();
    const [, digits, unit] = input.value.trim().toLowerCase().match(/^(\d*[.,]?\d+)\s*([a-z"]*)$/) ?? [];
    const unitLength = unit ? TYPED_UNITS[unit] : this.drawing.millimetres;
    const exact = (Number(digits?.replace(",", ".")) * unitLength) / lengths[index][1];
    // "1,200" is twelve hundred to some and little more than one to others.
    if (!(exact >= 1e-6 && exact <= 1e6) || /^[1-9]\d{0,2},\d{3}$/.test(digits)) {
      input.setAttribute("aria-invalid", "true");
      this.hint.textContent = "That is no clear length. Type one such as 1200, 12.5 or 14 in.";
      return;
    }
    // Arcs stand in for splines and ellipses, so a curve is measured a little off at each end.
    const lines = this.viewer.selected.length === 1 ? [this.drawing.lines[this.viewer.selected[0]]] : this.drawing.lines;
    const error = lines.some((line) => line[4]) ? (2 * this.drawing.curveTolerance) / this.drawing.fileUnit / lengths[index][1] : 0;
    const usual = USUAL_UNITS.find((usual) => Math.abs(exact / usual - 1) <= USUAL_SHARE + Math.min(error, 0.02));
    if (usual === undefined && error > COARSE_SHARE) {
      input.setAttribute("aria-invalid", "true");
      this.hint.textContent = "This is too small to measure by. Click a straight line or a larger one, and type its length.";
      return;
    }
    const millimetres = usual ?? exact;
    const size = lengths.map(([, length]) => figure((length * millimetres) / this.drawing.millimetres)).join(" x ");
    this.sheet.give([answerAbout(this.head, "scale", [{}], String(millimetres), `${sentence(what)} is ${size} ${this.drawing.unit}`)]);
  }
}
