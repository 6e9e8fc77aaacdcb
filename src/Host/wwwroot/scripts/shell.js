import { fill, h, restoreFocus } from "./dom.js";
import { zone } from "./format.js";
import { currentRoute, linkTo } from "./route.js";

/** The frame around the views: it shows the view that the URL names, and refreshes it. */
export class Shell {
  aside = h("span", { class: "row" });
  banners = h("div", { role: "status" });

  /**
   * Returns true if the owner has handled the failure.
   * @type {(failure: Error) => boolean}
   */
  onFailure = () => false;

  #nav = h("nav", { "aria-label": "Pages" });
  #fault = h("p", { class: "note critical", role: "alert" });
  #main = h("main", { class: "stack", tabindex: "-1" });
  #pages;
  #viewOf;
  #path = "";

  /** @type {View | null} */
  #view = null;

  /** @type {View | null} */
  #loading = null;

  #isStale = false;

  /**
   * @param {Record<string, string>} pages The menu's names by their paths.
   * @param {(route: Route) => View | null} viewOf
   */
  constructor(pages, viewOf) {
    this.#pages = pages;
    this.#viewOf = viewOf;
    const aside = h("div", { class: "aside soft" }, h("span", {}, `Times in ${zone()}`), this.aside);
    const brand = h("a", { class: "brand", href: linkTo("") }, "anomaly");
    const header = h("header", { class: "top" }, h("div", {}, brand, this.#nav, aside));
    document.body.append(header, this.banners, this.#main);
    window.addEventListener("hashchange", () => this.show());
  }

  async show() {
    const route = currentRoute();
    const view = (this.#view = this.#viewOf(route) ?? missingPage());
    const key = document.activeElement?.getAttribute("data-key");
    fill(
      this.#nav,
      Object.entries(this.#pages).map(([path, name]) => menuLink(path, name, route)),
    );

    // Keep the old view until the new one has its data, so that the layout does not jump.
    await this.refresh();
    if (view !== this.#view) {
      return;
    }

    this.#main.replaceChildren(this.#fault, view.element);
    if (route.path === this.#path) {
      restoreFocus(this.#main, key);
    } else {
      this.#main.focus();
      window.scrollTo(0, 0);
    }
    this.#path = route.path;
  }

  /** Calls during a refresh cause only one more refresh, so requests do not pile up on a slow service. */
  async refresh() {
    const view = this.#view;
    this.#isStale = view === this.#loading;
    if (!view || this.#isStale) {
      return;
    }

    this.#loading = view;
    const fault = await view.refresh().then(
      () => null,
      (failure) => (this.onFailure(failure) ? null : failure.message),
    );
    if (view === this.#view) {
      this.#loading = null;
      fill(this.#fault, fault);
      document.title = `${view.title} · anomaly`;
      if (this.#isStale) {
        this.refresh();
      }
    }
  }
}

/**
 * @param {string} path
 * @param {string} name
 * @param {Route} route
 */
function menuLink(path, name, route) {
  const isCurrent = route.path.split("/")[0] === path;
  const href = linkTo(path, { partition: route.query.partition });
  return h("a", { href, "aria-current": isCurrent && "page", "data-key": `menu ${path}` }, name);
}

/** @returns {View} */
function missingPage() {
  const element = h("p", {}, "There is no such page. ", h("a", { href: linkTo("") }, "Go to the overview."));
  return { title: "No such page", element, refresh: async () => {} };
}
