import { fill, h } from "../dom.js";
import { MINUTE, amount } from "../format.js";
import { colourOf, optionsOf, placeOf } from "./chart-style.js";

const HEIGHT = 170;
const NARROWEST_ZOOM = 2 * MINUTE;
const darkness = matchMedia("(prefers-color-scheme: dark)");

/** @type {Record<string, [number, number]>} How far a key moves each end of the period, as a fraction of it. */
const MOVES = {
  "+": [0.25, -0.25],
  "=": [0.25, -0.25],
  "-": [-0.5, 0.5],
  ArrowLeft: [-0.25, -0.25],
  ArrowRight: [0.25, 0.25],
};

/** One uPlot chart. It exists only while its element is on the page, and resizes with the element. */
export class Chart {
  element;
  #canvas;
  #legend = h("span", { class: "legend" });
  #plot;
  #onZoom;

  /** @type {import("uplot") | null} */
  #drawn = null;

  /**
   * @param {Plot} plot
   * @param {((period: Period) => void) | null} onZoom
   */
  constructor(plot, onZoom) {
    this.#plot = plot;
    this.#onZoom = onZoom;
    this.#canvas = h("div", {
      class: "canvas",
      role: "img",
      "aria-label": `Chart: ${plot.title}`,
      "data-key": `chart ${plot.title}`,
      tabindex: onZoom && "0",
      keydown: (event) => this.#steer(event),
    });
    this.#canvas.style.height = `${HEIGHT}px`;
    const caption = h("figcaption", {}, plot.title, this.#legend);
    this.element = h("figure", { class: "chart stack tight" }, caption, this.#canvas);
    new ResizeObserver(this.#rebuild).observe(this.#canvas);
  }

  /** @param {Plot} plot */
  show(plot) {
    this.#plot = plot;

    // New data would cancel a drag selection in progress.
    if (!this.#drawn?.select.width) {
      this.#drawn?.setData(this.#data());
    }
    this.#describe();
  }

  #rebuild = () => {
    this.#drawn?.destroy();
    this.#drawn = null;
    darkness.removeEventListener("change", this.#rebuild);
    if (this.#canvas.clientWidth > 0) {
      const options = { ...optionsOf(() => this.#plot), width: this.#canvas.clientWidth, height: HEIGHT };
      const drag = { x: this.#onZoom !== null, setScale: false };
      options.cursor = { y: false, drag, bind: { dblclick: () => null } };
      options.hooks = { ...options.hooks, setCursor: [() => this.#describe()], setSelect: [() => this.#endDrag()] };
      this.#drawn = new uPlot(options, this.#data(), this.#canvas);
      darkness.addEventListener("change", this.#rebuild);
      this.#describe();
    }
  };

  /** @returns {import("uplot").AlignedData} */
  #data() {
    return [this.#plot.x, ...this.#plot.curves.map((curve) => curve.values)];
  }

  /** The legend, with the values under the pointer. */
  #describe() {
    const plot = this.#plot;
    const index = this.#drawn?.cursor.idx ?? -1;
    const entries = plot.curves.map((curve, place) => {
      const value = curve.values[index] ?? null;
      const swatch = h("i");
      swatch.style.background = colourOf(curve, place);
      const text = value === null ? "" : ` ${curve.role === "high" ? "up to " : ""}${amount(value, plot.unit, 3)}`;
      return curve.role !== "low" && h("span", {}, swatch, curve.name + text);
    });
    fill(this.#legend, index in plot.x && h("span", {}, placeOf(plot, plot.x[index])), entries);
  }

  #endDrag() {
    const drawn = this.#drawn;
    if (drawn) {
      const { left, width } = drawn.select;
      drawn.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
      if (width > 4) {
        this.#zoom(drawn.posToVal(left, "x"), drawn.posToVal(left + width, "x"));
      }
    }
  }

  /** @param {KeyboardEvent} event */
  #steer(event) {
    const { min, max } = this.#drawn?.scales.x ?? {};
    const move = MOVES[event.key];
    if (move && min && max && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      this.#zoom(min + move[0] * (max - min), max + move[1] * (max - min));
    }
  }

  /**
   * @param {number} since
   * @param {number} until
   */
  #zoom(since, until) {
    this.#onZoom?.([since, Math.max(until, since + NARROWEST_ZOOM)]);
  }
}
