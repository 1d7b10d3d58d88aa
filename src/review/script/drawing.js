// The section of a drawing: its questions, and below them the large picture with its editors.

/** @param {SectionHead} head @param {DrawingData} drawing @param {AnswerSheet} sheet @returns {Node[]} */
function drawingSection(head, drawing, sheet) {
  /** @type {Path2D | undefined} */
  let allLines;
  /** @type {Map<Outcome | null, Picture>} */
  const pictures = new Map();
  const pictureOf = (/** @type {Outcome | null} */ outcome) => {
    const picture = pictures.get(outcome) ?? new Picture(drawing, (allLines ??= pathOf(drawing.lines)), outcome);
    pictures.set(outcome, picture);
    return picture;
  };
  const caption = element("p", { "aria-live": "polite" });
  /** @type {Choice | undefined} */
  let shown;
  let showReading = () => {};

  const questions = drawing.questions.map((question) => questionElement(question, sheet, {
    illustrate: (choice) => {
      const outcome = choice.outcome ?? /** @type {Outcome} */ (drawing.outcome);
      const canvas = element("canvas", { "aria-hidden": "true" });
      const draw = () => {
        if (canvas.clientWidth === 0) return;
        // All readings get the same view, so that what differs stands out.
        const view = viewOf(unite(question.choices.map((other) => pictureOf(other.outcome ?? drawing.outcome).box)), canvas);
        pictureOf(outcome).draw(canvas, view, isAboutScale(question) ? [] : question.places ?? []);
        drawRuler(canvas, (drawing.step * outcome.fileUnit) / drawing.fileUnit / view.zoom, drawing.unit);
      };
      whenVisible(canvas, () => new ResizeObserver(draw).observe(canvas));
      return [canvas, summaryOf(outcome, drawing.unit)];
    },
    onPick: (choice) => {
      if (!isAboutScale(question) && (choice.outcome || (shown && question.choices.includes(shown)))) shown = choice;
      showReading();
    },
    isSettledOtherwise: () => isAboutScale(question) ? sheet.hasGiven(head, "scale") : question.level === "error" && sheet.hasGiven(head, "role"),
  }));

  const workbench = element("div", { class: "workbench" });
  whenVisible(workbench, () => {
    const viewer = new Viewer(drawing, pictureOf(drawing.outcome), head.file);
    viewer.places = drawing.questions.filter((question) => question.level !== "note" && !isAboutScale(question)).flatMap((question) => question.places ?? []);
    const scale = new ScaleEditor(head, drawing, viewer, sheet);
    const roles = new RoleEditor(head, drawing, viewer, sheet);
    viewer.onSelect = () => {
      roles.showSelection();
      scale.show();
    };
    showReading = () => {
      if (shown && !sheet.holds(shown.answers)) shown = undefined;
      const outcome = shown?.outcome ?? drawing.outcome;
      const growth = viewer.fileUnit / (outcome?.fileUnit ?? 1);
      const counts = outcome ? summaryOf({ ...outcome, largest: [outcome.largest[0] * growth, outcome.largest[1] * growth] }, drawing.unit) : "no part";
      const pending = viewer.changed.size > 0 && !shown ? " The roles that you gave count when the job is nested again." : "";
      caption.textContent = `${shown?.outcome ? `With "${shown.label}"` : "As read"}: ${counts}.${pending}`;
      if (viewer.picture === pictureOf(outcome)) return;
      viewer.picture = pictureOf(outcome);
      roles.showRoles();
      scale.show();
      viewer.draw();
    };
    sheet.onChange(() => showReading());
    showReading();
    const forget = button("Forget all answers about this drawing", () => sheet.forget(head));
    workbench.append(
      element("div", { class: "viewer" }, caption, viewer.canvas, ...viewer.toolbar()),
      element("div", { class: "panel" }, roles.lineElement(), scale.element(), roles.penElement(), element("div", {}, forget)));
  });

  const notes = element("details", {}, element("summary", {}, counted(drawing.notes.length, "note")),
    element("ul", {}, ...drawing.notes.map((note) => element("li", {}, sentence(note)))));
  return [...questions, ...(drawing.lines.length > 0 ? [workbench] : []), ...(drawing.notes.length > 0 ? [notes] : [])];
}

/** @param {Question} question */
function isAboutScale(question) {
  return question.choices[0]?.answers[0]?.question === "scale";
}

/** @param {Box[]} boxes @returns {Box} */
function unite(boxes) {
  const side = (/** @type {number} */ index) => boxes.map((box) => box[index]);
  return [Math.min(...side(0)), Math.min(...side(1)), Math.max(...side(2)), Math.max(...side(3))];
}
