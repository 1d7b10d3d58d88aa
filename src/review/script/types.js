// The data that nestd writes into the page. This file is for the type checker, and is not part of the page.

/**
 * @typedef {{ name?: string, at?: number[] }} Subject
 * @typedef {{ name?: string, label?: string, drawing?: string, list?: string, question: string, reading: string,
 *   saved?: string, job?: string, about?: Subject[] }} Answer
 * @typedef {{ label: string, chosen: boolean, answers: Answer[], outcome?: Outcome | null }} Choice
 * @typedef {{ title?: string, file?: string, level: "error" | "doubt" | "note", message: string, cure: string | null,
 *   places?: Place[], choices: Choice[] }} Question
 * @typedef {{ heading: { job: string, id: string | null }, sign: string, findings: Question[] }} JobData
 * @typedef {{ file: string, content: ["drawing" | "list", string], answers: Answer[], asked: number }} SectionHead
 *
 * @typedef {[number, number]} Place In steps of the drawing's grid, with y upwards.
 * @typedef {[number, number, number, number]} Box Its left, bottom, right and top.
 * @typedef {number[]} Polyline The first point, and then the move to each further one.
 * @typedef {{ outline: Polyline, holes: Polyline[], slits: Polyline[], marks: Polyline[], copies: Place[] }} PartPicture
 * @typedef {{ parts: PartPicture[], copies: number, holes: number, slits: number, marks: number,
 *   largest: [number, number], fileUnit: number }} Outcome
 * @typedef {[piece: number, pen: number, at: number[], curves: Polyline[], hasArcs: boolean, answeredAt: number[] | null]} LineData
 * @typedef {{ name: string, words: string, colour: [number, number, number] }} PenData
 * @typedef {{ text: string, at: Place, height: number, rotation: number }} TextData
 * @typedef {{ kind: "drawing", unit: string, step: number, fileUnit: number, millimetres: number,
 *   curveTolerance: number, pieces: string[],
 *   pens: PenData[], lines: LineData[], texts: TextData[], outcome: Outcome | null, questions: Question[],
 *   notes: string[] }} DrawingData
 */
