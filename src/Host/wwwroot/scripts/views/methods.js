import { ResponseError, get } from "../api.js";
import { fill, h } from "../dom.js";
import { counted } from "../format.js";
import { card, soft } from "../parts/blocks.js";
import { choosePartition } from "../parts/partitions.js";
import { Plots } from "../parts/plots.js";

/** @type {Record<string, string>} */
const READINGS = {
  igte: "Bytes and flows usually have a similar spread over the hash groups. A bin far from the line is anomalous.",
  admire: "Each point is one slice of the traffic. An address that most hash functions put above the line is suspect.",
  senatus: "The networks and ports with the most small flows, by their increase. One above the threshold may vote.",
  wavelet: "The prediction error at each time scale, finest first. The method votes when it is above the line.",
  pcads: "Today's traffic, compared with a signature built from earlier days by principal component analysis.",
  acods: "Today's traffic, compared with a signature built from earlier days by ant colony optimization.",
  hosts: "Every host and prefix is compared with its own baseline. One above the threshold is only a suspect.",
};

/**
 * @param {Query} query
 * @returns {View}
 */
export function methodsView(query) {
  const [menu, notice, cards] = [h("div"), h("p", { class: "note info" }), h("div", { class: "stack" })];

  /** @type {Map<string, ReturnType<typeof methodCard>>} */
  const shown = new Map();

  /** @param {Inspection} inspection */
  function show({ warm_up_bins_left: binsLeft, methods }) {
    const warmUp = binsLeft > 0 ? `${counted(binsLeft, "more complete bin")} of the warm-up` : null;
    fill(notice, warmUp && "Until the warm-up is over, only floods above the limits are reported.");
    for (const view of methods) {
      const part = shown.get(view.method) ?? methodCard(view.method);
      if (!shown.has(view.method)) {
        shown.set(view.method, part);
        cards.append(part.element);
      }
      part.show(view.plots, view.waits_for && (warmUp ?? view.waits_for));
    }
  }

  /** @param {Error} failure */
  function showAbsence(failure) {
    if (!(failure instanceof ResponseError && failure.status === 404)) {
      throw failure;
    }
    fill(notice, `The methods are waiting for flows. ${failure.message}`);
  }

  return {
    title: "Methods",
    element: h(
      "div",
      { class: "stack" },
      h("div", { class: "row apart" }, h("h1", {}, "Methods"), menu),
      soft("The methods report many suspects. Only those that the diagnosis can explain become incidents."),
      notice,
      cards,
    ),
    async refresh() {
      const partition = await choosePartition(query);
      fill(menu, partition.menu);
      await /** @type {Promise<Inspection>} */ (get("methods", { partition: partition.name })).then(show, showAbsence);
    },
  };
}

/** @param {string} method */
function methodCard(method) {
  const plots = new Plots(method === "senatus" ? "grid narrow" : "grid");
  const waiting = h("p", { class: "note info" });
  return {
    element: card(method, soft(READINGS[method]), waiting, plots.element),

    /**
     * @param {Plot[]} seen
     * @param {string | null} lack
     */
    show(seen, lack) {
      fill(waiting, lack && `Waiting for ${lack}.`);
      plots.show(seen);
    },
  };
}
