import { fill, h } from "../dom.js";
import { amount } from "../format.js";
import { bars, soft, titled } from "./blocks.js";
import { Chart } from "./chart.js";

/** A group of plots whose charts stay in place while their numbers change. */
export class Plots {
  element;
  #onZoom;

  /** @type {Map<string, Chart | BarPlot>} */
  #shown = new Map();

  /**
   * @param {string} layout A CSS class.
   * @param {((period: Period) => void) | null} onZoom
   */
  constructor(layout, onZoom = null) {
    this.element = h("div", { class: layout });
    this.#onZoom = onZoom;
  }

  /** @param {Plot[]} plots */
  show(plots) {
    const before = this.#shown;
    this.#shown = new Map();
    for (const [index, plot] of plots.entries()) {
      const key = JSON.stringify([index, plot.title, plot.curves.map((curve) => curve.name)]);
      const drawn = before.get(key) ?? (plot.kind === "bars" ? new BarPlot() : new Chart(plot, this.#onZoom));
      drawn.show(plot);
      this.#shown.set(key, drawn);
    }

    if ([...before.keys()].join() !== [...this.#shown.keys()].join()) {
      this.element.replaceChildren(...[...this.#shown.values()].map((drawn) => drawn.element));
    }
  }
}

class BarPlot {
  element = h("div");

  /** @param {Plot} plot */
  show({ title, names = [], curves, unit, threshold }) {
    const values = curves[0].values.map((value) => value ?? 0);
    const limit = threshold ?? 0;
    const widest = Math.max(1.5 * limit, ...values);
    const items = names.map((name, index) => ({
      name,
      text: amount(values[index], unit),
      share: values[index] / widest,
      tick: limit / widest,
      tone: values[index] >= limit ? "warning" : undefined,
    }));
    fill(this.element, titled(title, items.length > 0 ? bars(items) : soft("None in the latest bin.")));
  }
}
