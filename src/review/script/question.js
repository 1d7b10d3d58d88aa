// A question, with its readings side by side.

let questionCount = 0;

/**
 * @param {Question} question
 * @param {AnswerSheet} sheet
 * @param {{ illustrate?: (choice: Choice) => [Node, string], onPick?: (choice: Choice) => void, isSettledOtherwise?: () => boolean }} hooks
 *   `illustrate` gives the picture of a reading, and its counts.
 */
function questionElement(question, sheet, { illustrate, onPick, isSettledOtherwise } = {}) {
  const name = `question-${++questionCount}`;
  const picked = () => question.choices.find((choice) => sheet.holds(choice.answers));
  const radios = question.choices.map(() => element("input", { type: "radio", name }));
  const cards = question.choices.map((choice, index) => {
    radios[index].addEventListener("change", () => {
      const others = question.choices.filter((other) => other !== choice && sheet.holds(other.answers));
      sheet.give(choice.answers, others.flatMap((other) => other.answers));
      onPick?.(choice);
    });
    const [picture, counts] = illustrate?.(choice) ?? [null, null];
    return element("label", { class: "choice" }, picture, radios[index], element("b", {}, choice.label),
      counts && element("small", {}, counts), choice.chosen ? element("small", {}, "This is how it was read.") : null);
  });
  const told = question.level === "note" ? "You have answered this before." : `${sentence(question.message)}.`;
  const cure = question.cure && question.choices.length === 0 ? ` ${sentence(question.cure)}.` : "";
  const byHand = illustrate && cards.length === 0 ? " Or else click the lines at the red ring below, and say what they are." : "";
  const made = element("div", { class: `question ${question.level}`, role: "radiogroup", "aria-labelledby": name },
    element("h3", { id: name }, question.title ?? (question.file || "The job")),
    element("p", { class: "quiet" }, told + cure + byHand),
    cards.length > 0 ? element("div", { class: "choices" }, ...cards) : null);
  const update = () => {
    const choice = picked();
    radios.forEach((radio, index) => (radio.checked = question.choices[index] === choice));
    made.classList.toggle("settled", choice !== undefined || (isSettledOtherwise?.() ?? false));
  };
  made.classList.toggle("asked", question.level !== "note" && (cards.length > 0 || illustrate !== undefined));
  sheet.onChange(update);
  update();
  return made;
}
