import { fill, h } from "../dom.js";

/**
 * Asks before an action. A failure is shown in the dialog, which then stays open.
 * @param {{ title: string, text: string, verb: string }} question
 * @param {(reason: string) => Promise<unknown>} act
 * @returns {Promise<void>} When the dialog has closed.
 */
export function confirmAction({ title, text, verb }, act) {
  const dialog = h("dialog", { class: "card", "aria-label": title });
  const reason = h("input", { maxlength: "500" });
  const fault = h("p", { class: "note critical", role: "alert" });
  const submit = (/** @type {Event} */ event) => {
    event.preventDefault();
    act(reason.value).then(
      () => dialog.close(),
      (failure) => fill(fault, failure.message),
    );
  };
  const form = h(
    "form",
    { class: "stack", submit },
    h("h2", {}, title),
    h("p", {}, text),
    h("label", { class: "above" }, "Reason, for the audit trail", reason),
    fault,
    h(
      "div",
      { class: "row apart" },
      h("button", { type: "button", autofocus: true, click: () => dialog.close() }, "Cancel"),
      h("button", { class: "primary critical" }, verb),
    ),
  );
  dialog.append(form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.remove())));
}
