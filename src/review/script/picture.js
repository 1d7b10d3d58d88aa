// Draws a drawing's lines and parts on a canvas.

/** The colours are told apart also by those who confuse red and green. */
const ROLES = {
  outline: { words: "Outline", colour: "#1d2935" },
  hole: { words: "Hole", colour: "#0b62d6" },
  slit: { words: "Slit", colour: "#e8590c" },
  mark: { words: "Mark", colour: "#0a9a70" },
  "left-out": { words: "Left out", colour: "#b4bcc4" },
};
const MATERIAL = "#f0e0b4";
const RING = "#d81e1e";

/** @typedef {keyof typeof ROLES} RoleName */
/** @typedef {{ x: number, y: number, zoom: number }} View The point in the middle, and the pixels for one step. */

/** Calls `visit` for each point. @param {Polyline} polyline @param {(x: number, y: number, isFirst: boolean) => void} visit */
function eachPoint(polyline, visit) {
  for (let index = 0, x = 0, y = 0; index < polyline.length; index += 2) {
    x += polyline[index];
    y += polyline[index + 1];
    visit(x, y, index === 0);
  }
}

/** @param {Path2D} path @param {Polyline} polyline @param {Place} offset */
function trace(path, polyline, [right, up] = [0, 0]) {
  eachPoint(polyline, (x, y, isFirst) => (isFirst ? path.moveTo(x + right, y + up) : path.lineTo(x + right, y + up)));
  // A drill point has no length, and shows by its round end.
  if (polyline.length === 2) path.lineTo(polyline[0] + right + 1, polyline[1] + up);
}

/** @param {Polyline[]} polylines @param {Box} box @param {Place} offset @returns {Box} */
function boxOf(polylines, box = [Infinity, Infinity, -Infinity, -Infinity], [right, up] = [0, 0]) {
  for (const polyline of polylines) {
    eachPoint(polyline, (x, y) => {
      box[0] = Math.min(box[0], x + right);
      box[1] = Math.min(box[1], y + up);
      box[2] = Math.max(box[2], x + right);
      box[3] = Math.max(box[3], y + up);
    });
  }
  return box;
}

/** @param {LineData[]} lines */
function pathOf(lines) {
  const path = new Path2D();
  for (const line of lines) for (const curve of line[3]) trace(path, curve);
  return path;
}

/** @param {Box} box @param {HTMLCanvasElement} canvas @returns {View} */
function viewOf([left, bottom, right, top], canvas) {
  const zoom = 0.88 * Math.min(canvas.clientWidth / Math.max(right - left, 1), canvas.clientHeight / Math.max(top - bottom, 1));
  return { x: (left + right) / 2, y: (bottom + top) / 2, zoom };
}

/** One reading of a drawing, ready to draw. */
class Picture {
  /** @param {DrawingData} drawing @param {Path2D} allLines @param {Outcome | null} outcome */
  constructor(drawing, allLines, outcome) {
    this.drawing = drawing;
    this.outcome = outcome;
    /** @type {Record<RoleName, Path2D>} */
    this.paths = { "left-out": allLines, mark: new Path2D(), slit: new Path2D(), hole: new Path2D(), outline: new Path2D() };
    /** Parts may overlap, so each copy is filled on its own. @type {Path2D[]} */
    this.material = [];
    let partsBox = boxOf([]);
    for (const part of outcome?.parts ?? []) {
      for (const copy of part.copies) {
        const material = new Path2D();
        for (const contour of [part.outline, ...part.holes]) trace(material, contour, copy);
        this.material.push(material);
        trace(this.paths.outline, part.outline, copy);
        for (const hole of part.holes) trace(this.paths.hole, hole, copy);
        for (const slit of part.slits) trace(this.paths.slit, slit, copy);
        for (const mark of part.marks) trace(this.paths.mark, mark, copy);
        partsBox = boxOf([part.outline], partsBox, copy);
      }
    }
    this.wholeBox = boxOf(drawing.lines.flatMap((line) => line[3]));
    // A stray line far away must not shrink the parts to dots.
    const reach = 2 * Math.max(partsBox[2] - partsBox[0], partsBox[3] - partsBox[1]);
    const isNear = this.wholeBox.every((side, index) => Math.abs(side - partsBox[index]) <= reach);
    this.box = outcome && !isNear ? partsBox : this.wholeBox;
  }

  /** Leaves the context in the drawing's coordinates. @param {HTMLCanvasElement} canvas @param {View} view @param {Place[]} places */
  draw(canvas, view, places) {
    const context = contextFor(canvas, view);
    context.fillStyle = MATERIAL;
    for (const material of this.material) context.fill(material, "evenodd");
    // A line of one pixel is drawn many times as fast as a wider one.
    const width = this.drawing.lines.length > 3000 ? 1 / devicePixelRatio : canvas.clientWidth < 500 ? 1 : 1.5;
    for (const [role, path] of /** @type {Array<[RoleName, Path2D]>} */ (Object.entries(this.paths))) {
      const isRefused = role === "left-out" && !this.outcome;
      stroke(context, path, isRefused ? "#55626e" : ROLES[role].colour, (role === "left-out" ? Math.min(width, 1) : width) / view.zoom);
    }
    this.drawTexts(context, view);
    const rings = new Path2D();
    const radius = (places.length > 12 ? 5 : 10) / view.zoom;
    for (const [x, y] of places) {
      rings.moveTo(x + radius, y);
      rings.arc(x, y, radius, 0, 2 * Math.PI);
    }
    stroke(context, rings, RING, (places.length > 12 ? 1 : 1.5) / view.zoom);
    return context;
  }

  /** @param {CanvasRenderingContext2D} context @param {View} view */
  drawTexts(context, view) {
    context.fillStyle = "#55626e";
    context.font = "14px sans-serif";
    for (const { text, at, height, rotation } of this.drawing.texts) {
      if (height * view.zoom < 3) continue;
      context.save();
      context.translate(at[0], at[1]);
      context.rotate((rotation * Math.PI) / 180);
      // The capitals of a 14 pixel font are about 10 high.
      context.scale(height / 10, -height / 10);
      context.fillText(text, 0, 0);
      context.restore();
    }
  }
}

/** Clears a canvas at its size on the screen. @param {HTMLCanvasElement} canvas @param {View} view */
function contextFor(canvas, view) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const scale = view.zoom * devicePixelRatio;
  context.setTransform(scale, 0, 0, -scale, canvas.width / 2 - view.x * scale, canvas.height / 2 + view.y * scale);
  context.lineCap = "round";
  context.lineJoin = "round";
  return context;
}

/** @param {CanvasRenderingContext2D} context @param {Path2D} path @param {string} colour @param {number} width */
function stroke(context, path, colour, width) {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke(path);
}

/** A bar of a round length in the lower left corner. @param {HTMLCanvasElement} canvas @param {number} pixelLength @param {string} unit */
function drawRuler(canvas, pixelLength, unit) {
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const longest = pixelLength * Math.min(120, canvas.clientWidth / 3);
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((digit) => digit * power <= longest) ?? 1);
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.fillStyle = "#55626e";
  context.font = "12px sans-serif";
  context.fillRect(6, canvas.clientHeight - 7, length / pixelLength, 2);
  context.fillText(`${figure(length)} ${unit}`, 10 + length / pixelLength, canvas.clientHeight - 2);
}

/** Such as "3 parts, 8 holes; the largest is 360 × 300 mm". @param {Outcome} outcome @param {string} unit */
function summaryOf({ copies, holes, slits, marks, largest }, unit) {
  const counts = [counted(copies, "part"), counted(holes, "hole"), slits && counted(slits, "slit"), marks && counted(marks, "mark")];
  return `${counts.filter(Boolean).join(", ")}; ${copies > 1 ? "the largest is " : ""}${largest.map(figure).join(" × ")} ${unit}`;
}
