// Zooming and panning an SVG picture, by mouse, touch and keyboard.

/** The scene runs from 0 to 1000, and has this much room around it. */
const ROOM = 50;
const WHOLE = 1000 + 2 * ROOM;
const MOST_ZOOM = 40;
/** A pointer that has moved by more pixels than this has dragged, and not clicked. */
const SLIP = 4;

/** The part of the scene that is visible, and the length of a pixel there. @typedef {{left: number, right: number, top: number, bottom: number, pixel: number}} View */

export class Camera {
  x = 500;
  y = 500;
  zoom = 1;
  /** How far the last press has moved. */
  travel = 0;
  /** @type {Map<number, PointerEvent>} */
  pointers = new Map();

  /** @param {SVGSVGElement} picture @param {(hasZoomed: boolean) => void} moved */
  constructor(picture, moved) {
    this.picture = picture;
    this.moved = moved;
    picture.addEventListener("wheel", (event) => {
      // The plain wheel scrolls the page. A pinch on a trackpad comes with Ctrl.
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-Math.max(-100, Math.min(100, event.deltaY)) / 400), event);
    });
    picture.addEventListener("pointerdown", (event) => {
      this.pointers.set(event.pointerId, event);
      this.travel = 0;
    });
    picture.addEventListener("keydown", (event) => this.press(event));
    addEventListener("pointermove", (event) => this.drag(event));
    addEventListener("pointerup", (event) => this.pointers.delete(event.pointerId));
    addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId));
    addEventListener("resize", () => moved(true));
  }

  get hasDragged() {
    return this.travel > SLIP;
  }

  /** The length of a pixel in the scene. */
  get pixel() {
    return WHOLE / this.zoom / (Math.min(this.picture.clientWidth, this.picture.clientHeight) || 600);
  }

  /** The picture need not be square, and then shows more than its `viewBox`. @returns {View} */
  get view() {
    const { x, y, pixel, picture } = this;
    const [across, down] = [picture.clientWidth, picture.clientHeight].map((length) => ((length || 600) * pixel) / 2);
    return { left: x - across, right: x + across, top: y - down, bottom: y + down, pixel };
  }

  /** @param {number} x @param {number} y @param {number} zoom */
  show(x = 500, y = 500, zoom = 1) {
    const hasZoomed = zoom !== this.zoom;
    [this.x, this.y] = [x, y].map((value) => Math.max(0, Math.min(1000, value)));
    this.zoom = zoom;
    const side = WHOLE / zoom;
    this.picture.setAttribute("viewBox", `${this.x - side / 2} ${this.y - side / 2} ${side} ${side}`);
    this.picture.classList.toggle("zoomed", zoom > 1);
    this.moved(hasZoomed);
  }

  /** Shows all these points, at a zoom of up to `most`. @param {{x: number, y: number}[]} points @param {number} most */
  frame(points, most) {
    const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    const zoom = WHOLE / (Math.max(right - left, bottom - top) + 2 * ROOM);
    this.show((left + right) / 2, (top + bottom) / 2, Math.min(most, zoom));
  }

  /** The point under `at` stays where it is. @param {number} factor @param {MouseEvent} [at] */
  zoomBy(factor, at) {
    const zoom = Math.max(1, Math.min(MOST_ZOOM, this.zoom * factor));
    const toScene = this.picture.getScreenCTM()?.inverse();
    const { x, y } = at ? new DOMPoint(at.clientX, at.clientY).matrixTransform(toScene) : this;
    this.show(x + ((this.x - x) * this.zoom) / zoom, y + ((this.y - y) * this.zoom) / zoom, zoom);
  }

  /** @param {PointerEvent} event */
  drag(event) {
    const last = this.pointers.get(event.pointerId);
    if (!last) return;
    this.pointers.set(event.pointerId, event);
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
    this.travel += Math.hypot(dx, dy);
    const other = [...this.pointers.values()].find((pointer) => pointer !== event);
    if (other) {
      const [now, before] = [event, last].map((at) =>
        Math.hypot(at.clientX - other.clientX, at.clientY - other.clientY),
      );
      this.zoomBy(now / before || 1, other);
    } else {
      this.show(this.x - dx * this.pixel, this.y - dy * this.pixel, this.zoom);
    }
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    /** @type {Record<string, number[] | undefined>} */
    const steps = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
    const step = steps[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (step) this.show(this.x + (100 * step[0]) / this.zoom, this.y + (100 * step[1]) / this.zoom, this.zoom);
    else if (["+", "=", "-"].includes(event.key)) this.zoomBy(event.key === "-" ? 1 / 1.5 : 1.5);
    else if (event.key === "0") this.show();
    else return;
    event.preventDefault();
  }
}
