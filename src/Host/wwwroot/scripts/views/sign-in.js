import { get, keepToken } from "../api.js";
import { fill, h } from "../dom.js";
import { soft } from "../parts/blocks.js";

/**
 * @param {() => void} onSuccess
 * @returns {View}
 */
export function signInView(onSuccess) {
  const secret = h("input", { type: "password", autocomplete: "current-password", required: true, pattern: "[ -~]+" });
  const remember = h("input", { type: "checkbox" });
  const fault = h("p", { class: "note critical", role: "alert" });
  const submit = (/** @type {Event} */ event) => {
    event.preventDefault();

    // A line of the token file may begin with its holder's name.
    keepToken(secret.value.replace(/^.*:/, "").trim(), remember.checked);
    get("status").then(onSuccess, (failure) => {
      keepToken(null);
      fill(fault, failure.message);
    });
  };
  const element = h(
    "form",
    { class: "card stack sign-in", submit },
    h("h1", {}, "Sign in"),
    soft("Use one of the service's tokens. A read-only token allows no changes."),
    h("label", { class: "above" }, "Token", secret),
    h("label", {}, remember, "Stay signed in on this device"),
    fault,
    h("button", { class: "primary" }, "Sign in"),
  );
  return { title: "Sign in", element, refresh: async () => {} };
}
