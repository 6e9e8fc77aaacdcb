// A view's whole state is in the URL after the "#", so every view can be linked to, also in a report.

/** @returns {Route} */
export function currentRoute() {
  const [path, query] = location.hash.replace(/^#\/?/, "").split("?");
  return { path, query: Object.fromEntries(new URLSearchParams(query)) };
}

/**
 * @param {string} path
 * @param {Query} query Empty values are left out.
 */
export function withQuery(path, query = {}) {
  const given = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    if (value) {
      given.set(name, value);
    }
  }
  return given.size > 0 ? `${path}?${given}` : path;
}

/**
 * @param {string} path
 * @param {Query} query
 */
export function linkTo(path, query = {}) {
  return withQuery(`#/${path}`, query);
}

/** @param {Query} changes */
export function changeQuery(changes) {
  const { path, query } = currentRoute();
  location.hash = linkTo(path, { ...query, ...changes });
}

/**
 * The period that has been zoomed to, if any.
 * @param {Query} query
 * @returns {Period | null}
 */
export function zoomOf(query) {
  const [since, until] = [Date.parse(query.since ?? ""), Date.parse(query.until ?? "")];
  return since < until ? [since, until] : null;
}

/**
 * @param {Period | null} period
 * @returns {Query}
 */
export function queryOf(period) {
  const [since, until] = (period ?? []).map((time) => new Date(time).toISOString().replace(/\.\d+/, ""));
  return { since, until };
}
