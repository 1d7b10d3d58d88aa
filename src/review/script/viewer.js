// The large picture of a drawing: pan, zoom, and picking lines with the mouse, a finger or the keys.

/** In pixels: how near a click must be to a line, and how far the pointer may move in one. */
const REACH = 10;
const CLICK_SLIP = 4;
/** While the view moves, the last picture is only shifted. It is drawn anew after this many milliseconds of rest. */
const REST = 90;

class Viewer {
  /** @param {DrawingData} drawing @param {Picture} picture @param {string} file */
  constructor(drawing, picture, file) {
    this.drawing = drawing;
    this.picture = picture;
    /** @type {Place[]} */
    this.places = [];
    /** Indices into the drawing's lines. @type {number[]} */
    this.selected = [];
    /** The lines that were given a role on this page, each with its colour. @type {Map<string, Path2D>} */
    this.changed = new Map();
    /** The length of one of the file's units, as it is answered. */
    this.fileUnit = drawing.fileUnit;
    this.onSelect = () => {};
    this.boxes = drawing.lines.map((line) => boxOf(line[3]));
    const extent = (/** @type {number} */ line) => Math.hypot(this.boxes[line][2] - this.boxes[line][0], this.boxes[line][3] - this.boxes[line][1]);
    this.bySize = drawing.lines.map((_, line) => line).sort((one, other) => extent(other) - extent(one));
    this.canvas = element("canvas", { tabindex: "0", role: "img", "aria-label": `${file}. Arrow keys move, plus and minus zoom, N and P pick the next and the previous line.` });
    /** @type {View} */
    this.view = { x: 0, y: 0, zoom: 1 };
    this.drawn = { view: this.view, image: element("canvas") };
    this.timer = 0;
    this.isFitted = true;
    this.listen();
    new ResizeObserver(() => (this.isFitted ? this.fit() : this.draw())).observe(this.canvas);
  }

  toolbar() {
    const key = Object.values(ROLES).map(({ words, colour }) => element("span", {}, swatch(colour), words));
    return [
      element("div", { class: "row" },
        button("+", () => this.zoomBy(1.5), { "aria-label": "Zoom in" }),
        button("−", () => this.zoomBy(1 / 1.5), { "aria-label": "Zoom out" }),
        button("Show all", () => this.fit(this.picture.wholeBox)),
        button("Previous line", () => this.step(-1)),
        button("Next line", () => this.step(1))),
      element("div", { class: "row key" }, ...key, element("span", {}, swatch(MATERIAL), "Material")),
    ];
  }

  fit(box = this.picture.box) {
    if (this.canvas.clientWidth === 0) return;
    this.view = viewOf(box, this.canvas);
    this.isFitted = box === this.picture.box;
    this.draw();
  }

  draw() {
    const { canvas, view } = this;
    if (canvas.clientWidth === 0) return;
    clearTimeout(this.timer);
    const context = this.picture.draw(canvas, view, this.places);
    const isMany = this.selected.length > 3000;
    context.globalAlpha = isMany ? 1 : 0.4;
    stroke(context, pathOf(this.selected.map((line) => this.drawing.lines[line])), "#c026d3", (isMany ? 1 : 8) / view.zoom);
    context.globalAlpha = 1;
    for (const [colour, path] of this.changed) stroke(context, path, colour, (this.drawing.lines.length > 3000 ? 1 : 3) / view.zoom);
    const { image } = this.drawn;
    image.width = canvas.width;
    image.height = canvas.height;
    image.getContext("2d")?.drawImage(canvas, 0, 0);
    this.drawn.view = view;
    drawRuler(canvas, (this.drawing.step * this.fileUnit) / this.drawing.fileUnit / view.zoom, this.drawing.unit);
  }

  /** @param {View} view */
  moveTo(view) {
    const { canvas, drawn } = this;
    this.view = view;
    this.isFitted = false;
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    const growth = view.zoom / drawn.view.zoom;
    const left = (canvas.width * (1 - growth)) / 2 + (drawn.view.x - view.x) * view.zoom * devicePixelRatio;
    const top = (canvas.height * (1 - growth)) / 2 - (drawn.view.y - view.y) * view.zoom * devicePixelRatio;
    context.resetTransform();
    context.clearRect(0, 0, canvas.width, canvas.height);
    context.drawImage(drawn.image, left, top, canvas.width * growth, canvas.height * growth);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(), REST);
  }

  /** @param {number} right @param {number} down In pixels. */
  panBy(right, down) {
    const { x, y, zoom } = this.view;
    this.moveTo({ x: x - right / zoom, y: y + down / zoom, zoom });
  }

  /** @param {number} factor @param {Place} about */
  zoomBy(factor, about = [this.view.x, this.view.y]) {
    const { x, y, zoom } = this.view;
    const growth = Math.min(Math.max(zoom * factor, viewOf(this.picture.wholeBox, this.canvas).zoom / 4), 4) / zoom;
    this.moveTo({ x: about[0] + (x - about[0]) / growth, y: about[1] + (y - about[1]) / growth, zoom: zoom * growth });
  }

  /** @param {MouseEvent} event @returns {Place} */
  placeOf(event) {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const { x, y, zoom } = this.view;
    return [x + (event.clientX - left - width / 2) / zoom, y - (event.clientY - top - height / 2) / zoom];
  }

  /** @param {number[]} lines */
  select(lines) {
    this.selected = lines;
    this.onSelect();
    this.draw();
  }

  /** Goes through the lines from the largest to the smallest. @param {number} direction */
  step(direction) {
    const count = this.bySize.length;
    const position = this.selected.length === 1 ? this.bySize.indexOf(this.selected[0]) + direction : Math.min(direction, 0);
    const line = this.bySize[(position + count) % count];
    const own = viewOf(this.boxes[line], this.canvas);
    const { x, y, zoom } = this.view;
    const isShown = Math.abs(own.x - x) * zoom < this.canvas.clientWidth / 2 && Math.abs(own.y - y) * zoom < this.canvas.clientHeight / 2;
    if (!isShown) this.view = { ...own, zoom: Math.min(own.zoom, zoom) };
    this.select([line]);
  }

  /** The lines within reach of a point, the nearest first. @param {Place} place */
  linesAt([x, y]) {
    const reach = REACH / this.view.zoom;
    const near = [];
    for (const [line, [left, bottom, right, top]] of this.boxes.entries()) {
      if (x < left - reach || x > right + reach || y < bottom - reach || y > top + reach) continue;
      const distance = this.drawing.lines[line][3].reduce((least, curve) => Math.min(least, distanceTo(curve, x, y)), Infinity);
      if (distance <= reach) near.push({ line, distance });
    }
    return near.sort((one, other) => one.distance - other.distance).map(({ line }) => line);
  }

  /** A second click in the same place picks the line that lies under the first. @param {PointerEvent} event */
  click(event) {
    const near = this.linesAt(this.placeOf(event));
    if (event.shiftKey || event.ctrlKey || event.metaKey) {
      const others = this.selected.filter((line) => line !== near[0]);
      this.select(others.length < this.selected.length ? others : [...others, ...near.slice(0, 1)]);
    } else {
      const next = this.selected.length === 1 && this.selected[0] === near[0] ? 1 % near.length : 0;
      this.select(near.slice(next, next + 1));
    }
  }

  listen() {
    const { canvas } = this;
    /** @type {Map<number, PointerEvent>} */
    const pointers = new Map();
    let slip = 0;
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, event);
      slip = pointers.size > 1 ? Infinity : 0;
    });
    canvas.addEventListener("pointermove", (event) => {
      const before = pointers.get(event.pointerId);
      if (!before) return;
      const other = [...pointers.values()].find((pointer) => pointer.pointerId !== event.pointerId);
      const apart = (/** @type {PointerEvent} */ one, /** @type {PointerEvent} */ two) => Math.hypot(one.clientX - two.clientX, one.clientY - two.clientY);
      pointers.set(event.pointerId, event);
      slip += apart(event, before);
      if (other) this.zoomBy(Math.max(apart(event, other), 1) / Math.max(apart(before, other), 1), this.placeOf(other));
      else if (slip > CLICK_SLIP) this.panBy(event.clientX - before.clientX, event.clientY - before.clientY);
    });
    canvas.addEventListener("pointerup", (event) => {
      if (pointers.delete(event.pointerId) && slip <= CLICK_SLIP) this.click(event);
    });
    canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 33 * event.deltaY;
      this.zoomBy(Math.exp(-pixels / 400), this.placeOf(event));
    }, { passive: false });
    /** @type {Record<string, () => void>} */
    const keys = {
      arrowleft: () => this.panBy(60, 0),
      arrowright: () => this.panBy(-60, 0),
      arrowup: () => this.panBy(0, 60),
      arrowdown: () => this.panBy(0, -60),
      "+": () => this.zoomBy(1.5),
      "=": () => this.zoomBy(1.5),
      "-": () => this.zoomBy(1 / 1.5),
      0: () => this.fit(),
      n: () => this.step(1),
      p: () => this.step(-1),
      escape: () => this.select([]),
    };
    canvas.addEventListener("keydown", (event) => {
      const action = keys[event.key.toLowerCase()];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    });
  }
}

/** @param {Polyline} polyline @param {number} x @param {number} y */
function distanceTo(polyline, x, y) {
  let least = Infinity;
  let [fromX, fromY] = polyline;
  eachPoint(polyline, (toX, toY) => {
    const along = ((x - fromX) * (toX - fromX) + (y - fromY) * (toY - fromY)) / ((toX - fromX) ** 2 + (toY - fromY) ** 2 || 1);
    const share = Math.min(Math.max(along, 0), 1);
    least = Math.min(least, Math.hypot(fromX + share * (toX - fromX) - x, fromY + share * (toY - fromY) - y));
    fromX = toX;
    fromY = toY;
  });
  return least;
}
