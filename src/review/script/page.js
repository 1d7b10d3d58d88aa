// Builds the page from its data: what needs an answer first, and the button that saves.

/** What draws a section, by the `kind` of its data. @type {Record<string, (head: SectionHead, data: any, sheet: AnswerSheet) => Node[]>} */
const SECTIONS = { drawing: drawingSection, list: listSection };
/** In a job with more files than this, those that raise no question are folded away. */
const MOST_OPEN = 12;

/** @param {SectionHead} head @param {string} json @param {AnswerSheet} sheet @param {boolean} isOpen */
function fileElement(head, json, sheet, isOpen) {
  const isAnswered = head.answers.some((answer) => answer.reading !== UNANSWERED);
  const state = head.asked > 0 ? counted(head.asked, "question") : isAnswered ? "read as answered" : "no question";
  const body = element("div", { class: "body" });
  const made = element("details", { class: "file" }, element("summary", {}, element("h2", {}, head.file), element("small", {}, state)), body);
  const fill = () => {
    if (body.hasChildNodes()) return;
    const data = json ? JSON.parse(json) : null;
    body.append(...(data ? SECTIONS[data.kind](head, data, sheet) : ["This job is too large to show every file. Nest this one alone to see it."]));
  };
  made.addEventListener("toggle", fill);
  made.open = isOpen;
  if (isOpen) fill();
  return made;
}

/** @param {JobData} job @param {AnswerSheet} sheet */
function headerElement(job, sheet) {
  const progress = element("p", { class: "quiet", id: "progress", "aria-live": "polite" });
  const saved = element("p", { id: "saved", role: "status", hidden: "" });
  const save = button("Save the answers", () => {
    const name = `${job.heading.job.replace(/[^\p{L}\p{N} _-]/gu, "_").slice(0, 80)} answers.toml`;
    const href = URL.createObjectURL(new Blob([sheet.toToml(job)], { type: "application/toml" }));
    element("a", { href, download: name }).click();
    const step = job.heading.id ? "Drop that file into the inbox, and the job is nested again." : "Put that file beside the drawings, and nest them again.";
    saved.textContent = `Your browser has saved "${name}" among its downloads. ${step}`;
    saved.hidden = false;
  }, { id: "save" });
  const next = button("Next question", () => {
    const question = document.querySelector(".question.asked:not(.settled)");
    question?.scrollIntoView();
    question?.querySelector("input")?.focus({ preventScroll: true });
  });
  const update = () => {
    const asked = document.querySelectorAll(".question.asked").length;
    const settled = document.querySelectorAll(".question.asked.settled").length;
    if (asked === 0) progress.textContent = "There is nothing to answer. You can still change any line or size.";
    else if (settled === 0) progress.textContent = `${counted(asked, "question")}. Click the reading that is meant, then save.`;
    else progress.textContent = `${settled} of ${counted(asked, "question")} answered.`;
    save.disabled = sheet.given.size === 0;
    saved.hidden = true;
    next.hidden = settled === asked || asked < 2;
  };
  // The questions hear of a change after this does.
  sheet.onChange(() => queueMicrotask(update));
  queueMicrotask(update);
  return element("header", {}, element("div", {}, element("h1", {}, `Review ${job.heading.job}`), progress), next, save, saved);
}

function start() {
  const texts = (/** @type {string} */ name) => [...document.querySelectorAll(`script.${name}`)].map((script) => script.textContent ?? "");
  /** @type {JobData} */
  const job = JSON.parse(texts("job")[0]);
  const sections = texts("section");
  const files = texts("head").map((text, index) => ({ head: /** @type {SectionHead} */ (JSON.parse(text)), json: sections[index] }));
  const sheet = new AnswerSheet();
  sheet.remember(files.flatMap(({ head }) => head.answers));
  const header = headerElement(job, sheet);
  const main = element("main");
  for (const { head, json } of files) if (head.asked > 0) main.append(fileElement(head, json, sheet, true));
  for (const finding of job.findings) main.append(element("div", { class: "finding" }, questionElement(finding, sheet)));
  for (const { head, json } of files) if (head.asked === 0) main.append(fileElement(head, json, sheet, files.length <= MOST_OPEN));
  document.body.append(header, main);
}

start();
