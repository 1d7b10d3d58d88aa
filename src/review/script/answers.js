// The answers on the page, and the file that they are saved in.

/** The reading that takes an earlier answer back. */
const UNANSWERED = "unanswered";

/** @typedef {{ answer: Answer, subject: Subject }} Entry */

class AnswerSheet {
  constructor() {
    /** The answers that the job was read with. @type {Map<string, Entry>} */
    this.earlier = new Map();
    /** The answers that were given here. @type {Map<string, Entry>} */
    this.given = new Map();
    /** @type {Array<() => void>} */
    this.listeners = [];
  }

  /** @param {Answer} answer @param {Subject} subject */
  static key(answer, subject) {
    return JSON.stringify([answer.drawing ?? answer.list, answer.question, subject.name ?? "", subject.at ?? []]);
  }

  /** @param {Answer[]} answers @returns {Array<[string, Entry]>} */
  static entries(answers) {
    return answers.flatMap((answer) => (answer.about ?? [{}]).map(
      (subject) => /** @type {[string, Entry]} */ ([AnswerSheet.key(answer, subject), { answer, subject }])));
  }

  /** @param {Answer[]} answers */
  remember(answers) {
    const byTime = [...answers].sort((one, other) => (one.saved ?? "").localeCompare(other.saved ?? ""));
    for (const [key, entry] of AnswerSheet.entries(byTime)) this.earlier.set(key, entry);
  }

  /** @param {Answer[]} answers @param {Answer[]} replaced Answers that were given here, and are withdrawn. */
  give(answers, replaced = []) {
    for (const [key] of AnswerSheet.entries(replaced)) this.given.delete(key);
    for (const [key, entry] of AnswerSheet.entries(answers)) {
      if (entry.answer.reading === UNANSWERED && !this.earlier.has(key)) this.given.delete(key);
      else this.given.set(key, entry);
    }
    for (const listener of this.listeners) listener();
  }

  /** Takes back every answer about one file. @param {SectionHead} head */
  forget(head) {
    const own = this.all().filter(({ answer }) => answer[head.content[0]] === head.content[1]);
    this.give(own.map(({ answer, subject }) => answerAbout(head, answer.question, [subject], UNANSWERED, "")));
  }

  /** The reading in force, or "" if there is none. @param {Answer} question @param {Subject} subject */
  reading(question, subject) {
    const key = AnswerSheet.key(question, subject);
    const reading = (this.given.get(key) ?? this.earlier.get(key))?.answer.reading ?? "";
    return reading === UNANSWERED ? "" : reading;
  }

  /** Whether all of these answers are in force. @param {Answer[]} answers */
  holds(answers) {
    return answers.every((answer) => (answer.about ?? [{}]).every((subject) => this.reading(answer, subject) === answer.reading));
  }

  /** Whether an answer to this question about a file was given here. @param {SectionHead} head @param {string} question */
  hasGiven(head, question) {
    for (const { answer } of this.given.values()) {
      if (answer.question === question && answer[head.content[0]] === head.content[1]) return true;
    }
    return false;
  }

  /** @param {() => void} listener */
  onChange(listener) {
    this.listeners.push(listener);
  }

  all() {
    return [...new Map([...this.earlier, ...this.given]).values()];
  }

  /** The file has the earlier answers too, so that it can stand alone. @param {JobData} job */
  toToml(job) {
    const saved = new Date().toISOString();
    /** @type {Map<string, Answer & { about: Subject[] }>} */
    const tables = new Map();
    for (const { answer, subject } of this.all()) {
      const { name, label, drawing, list, question, reading } = answer;
      const key = JSON.stringify([drawing, list, question, reading, label]);
      const table = tables.get(key) ?? { name, label, drawing, list, question, reading, saved, job: job.heading.id ?? undefined, about: [] };
      table.about.push(subject);
      tables.set(key, table);
    }
    const texts = [...tables.values()].map((table) => `[[answer]]\n${tomlPairs(table).join("\n")}\n`);
    return [`${job.sign}\n`, ...texts].join("\n");
  }
}

/** @param {SectionHead} head @param {string} question @param {Subject[]} about @param {string} reading @param {string} label @returns {Answer} */
function answerAbout(head, question, about, reading, label) {
  return { name: head.file, label, [head.content[0]]: head.content[1], question, reading, about };
}

/** @param {object} table @returns {string[]} */
function tomlPairs(table) {
  return Object.entries(table).filter(([, value]) => value !== undefined).map(([key, value]) => `${key} = ${tomlValue(value)}`);
}

/** @param {unknown} value @returns {string} */
function tomlValue(value) {
  if (Array.isArray(value)) return `[${value.map(tomlValue).join(", ")}]`;
  if (typeof value === "object" && value !== null) return `{ ${tomlPairs(value).join(", ")} }`;
  // A string of JSON is one of TOML too, but for the character "delete".
  return JSON.stringify(value).replaceAll("\x7f", "\\u007f");
}
