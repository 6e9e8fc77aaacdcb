// The live console: chooses the view, and refreshes it when the service sends an event.
import { NoResponseError, ResponseError, get, keepToken, request, token } from "./api.js";
import { fill, h } from "./dom.js";
import { followEvents } from "./events.js";
import { clock } from "./format.js";
import { trafficPlots } from "./parts/traffic.js";
import { queryOf } from "./route.js";
import { Shell } from "./shell.js";
import { actionsFor } from "./views/actions.js";
import { healthView } from "./views/health.js";
import { incidentView } from "./views/incident.js";
import { incidentsView } from "./views/incidents.js";
import { methodsView } from "./views/methods.js";
import { overviewView } from "./views/overview.js";
import { signInView } from "./views/sign-in.js";

const PAGES = { "": "Overview", incidents: "Incidents", methods: "Methods", health: "Health" };
const TICK = 1000;

/** Refresh periodically too, because closed bins and status changes send no event. */
const TICKS_WITHOUT_NEWS = 5;

/** @type {IncidentSource} */
const source = {
  incident: (id) => get(`incidents/${encodeURIComponent(id)}`),
  flowsCsv: async (id) => (await request("GET", `incidents/${encodeURIComponent(id)}/flows.csv`)).text(),
  traffic: async (partition, period) => trafficPlots(await get("series", { partition, ...queryOf(period) })),
};

const shell = new Shell(PAGES, viewOf);
let needsToken = false;
let isDemo = false;
let ticksLeft = TICKS_WITHOUT_NEWS;

/** @type {number | null} */
let lostSince = null;

/**
 * @param {Route} route
 * @returns {View | null}
 */
function viewOf({ path, query }) {
  const [page, id] = path.split("/");
  if (needsToken) {
    return signInView(() => location.reload());
  }

  switch (page) {
    case "":
      return overviewView(query);
    case "incidents":
      return id
        ? incidentView(
            id,
            source,
            actionsFor(() => shell.refresh()),
          )
        : incidentsView(query);
    case "methods":
      return methodsView(query);
    case "health":
      return healthView();
    default:
      return null;
  }
}

function showConnection() {
  const lost = lostSince && `No connection to the service since ${clock(lostSince, true)}. This page is out of date.`;
  const demo = "This is a demo. The traffic and its attacks are simulated; the detection is the real one.";
  const signOut = () => {
    keepToken(null);
    location.reload();
  };
  fill(
    shell.banners,
    lost && h("p", { class: "banner critical" }, lost),
    isDemo && h("p", { class: "banner warning" }, demo),
  );
  fill(
    shell.aside,
    !needsToken && h("span", { class: `badge ${lost ? "critical" : "good"}` }, lost ? "offline" : "live"),
    !needsToken && token() && h("button", { click: signOut }, "Sign out"),
  );
}

/** @param {Error} failure */
function noteLoss(failure) {
  if (!(failure instanceof ResponseError && failure.status === 401)) {
    lostSince ??= Date.now();
  } else if (!needsToken) {
    needsToken = true;
    shell.show();
  }
  showConnection();
}

function noteNews() {
  ticksLeft = 0;
  lostSince = null;
  showConnection();
}

shell.onFailure = (/** @type {Error} */ failure) => {
  const isLoss = failure instanceof NoResponseError || (failure instanceof ResponseError && failure.status === 401);
  if (isLoss) {
    noteLoss(failure);
  }
  return isLoss;
};

setInterval(() => {
  if (ticksLeft-- <= 0 && !document.hidden) {
    ticksLeft = TICKS_WITHOUT_NEWS;
    shell.refresh();
  }
}, TICK);

/** @type {Promise<Status>} */ (get("status")).then((status) => {
  isDemo = status.demo === true;
  showConnection();
}, noteLoss);
followEvents(noteNews, noteLoss);
shell.show();
