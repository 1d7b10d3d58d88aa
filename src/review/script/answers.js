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
    /** The keys of the answers that have been saved from here. Taking one back needs an answer too. @type {Set<string>} */
    this.saved = new Set();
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

  /** @param {Answer[]} answers @param {Answer[]} replaced Answers that these take the place of. */
  give(answers, replaced = []) {
    const withdrawn = replaced.map((answer) => ({ ...answer, reading: UNANSWERED, label: "" }));
    for (const [key, entry] of AnswerSheet.entries([...withdrawn, ...answers])) {
      if (entry.answer.reading === UNANSWERED && !this.earlier.has(key) && !this.saved.has(key)) this.given.delete(key);
      else this.given.set(key, entry);
    }
    for (const listener of this.listeners) listener();
  }

  /** Takes back every answer about one file. @param {SectionHead} head */
  forget(head) {
    const own = this.all().filter(({ answer }) => answer[head.content[0]] === head.content[1]);
    this.give(own.map(({ answer, subject }) => answerAbout(head, answer.question, [subject], UNANSWERED, "")));
  }

  /** @param {Answer} question @param {Subject} subject */
  entry(question, subject) {
    const key = AnswerSheet.key(question, subject);
    return this.given.get(key) ?? this.earlier.get(key);
  }

  /** The reading in force, or "" if there is none. @param {Answer} question @param {Subject} subject */
  reading(question, subject) {
    const reading = this.entry(question, subject)?.answer.reading ?? "";
    return reading === UNANSWERED ? "" : reading;
  }

  /** Whether all of these answers are in force. @param {Answer[]} answers */
  holds(answers) {
    return answers.every((answer) => (answer.about ?? [{}]).every((subject) => this.entry(answer, subject)?.answer.reading === answer.reading));
  }

  /** Whether an answer to this question about a file was given here. @param {SectionHead} head @param {string} question */
  hasGiven(head, question) {
    for (const { answer } of this.given.values()) {
      if (answer.question === question && answer.reading !== UNANSWERED && answer[head.content[0]] === head.content[1]) return true;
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

  /**
   * A share remembers the earlier answers, and may know better by now. Anywhere else the file has them too, with their own
   * times, so that it can stand alone.
   * @param {JobData} job
   */
  toToml(job) {
    const now = new Date().toISOString();
    /** @type {Map<string, Answer & { about: Subject[] }>} */
    const tables = new Map();
    for (const [entry, { answer, subject }] of job.heading.id ? this.given : new Map([...this.earlier, ...this.given])) {
      const { name, label, drawing, list, question, reading } = answer;
      const saved = this.given.has(entry) ? now : answer.saved;
      const key = JSON.stringify([drawing, list, question, reading, label, saved]);
      const table = tables.get(key) ?? { name, label, drawing, list, question, reading, saved, job: job.heading.id ?? undefined, about: [] };
      table.about.push(subject);
      tables.set(key, table);
    }
    for (const entry of this.given.keys()) this.saved.add(entry);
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
