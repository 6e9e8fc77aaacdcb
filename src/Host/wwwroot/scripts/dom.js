// Pages are built from DOM nodes and never from HTML strings, so that no text can run as code (XSS).

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | boolean | null | undefined | ((event: any) => unknown)>} attributes
 *   A function is a listener for the event of that name.
 * @param {Content[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name, value);
    } else if (value === true || typeof value === "string") {
      element.setAttribute(name, value === true ? "" : value);
    }
  }
  element.append(...nodesOf(children));
  return element;
}

/**
 * Replaces an element's content if it has changed. Focus returns to the control with the same data-key.
 * @param {HTMLElement} element
 * @param {Content[]} children
 */
export function fill(element, ...children) {
  const nodes = nodesOf(children);
  const old = element.childNodes;
  if (nodes.length === old.length && nodes.every((node, index) => node.isEqualNode(old[index]))) {
    return;
  }

  const key = element.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  element.replaceChildren(...nodes);
  restoreFocus(element, key);
}

/**
 * @param {HTMLElement} parent
 * @param {string | false | null | undefined} key
 */
export function restoreFocus(parent, key) {
  const control = key && parent.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (control instanceof HTMLElement) {
    control.focus({ preventScroll: true });
  }
}

/**
 * @param {Content[]} children
 * @returns {Node[]}
 */
function nodesOf(children) {
  return children.flatMap((child) => {
    if (Array.isArray(child)) {
      return nodesOf(child);
    }
    if (!child) {
      return [];
    }
    return typeof child === "string" ? document.createTextNode(child) : child;
  });
}
