// Elements are built here from nodes and text, so nothing in a workbook can become markup.

export const byId = (id) => document.getElementById(id);
export const words = JSON.parse(byId("words").textContent);

export function el(tag, properties = {}, ...children) {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

export function fill(parent, ...children) {
  parent.replaceChildren(...children.flat(2).filter((child) => child || child === 0));
  return parent;
}

export const button = (text, onclick, properties = {}) =>
  el("button", { type: "button", onclick, ...properties }, text);

export const optionsOf = (choices) => choices.map(([value, text]) => new Option(text, value));

// `choices` are pairs of a value and its text. A value that is not among them is still shown.
export function select(ariaLabel, choices, value, changed) {
  const isOffered = choices.some(([offered]) => offered === value);
  const every = isOffered ? choices : [...choices, [value, `${value} (not found)`]];
  const node = el("select", { ariaLabel, onchange: () => changed(node.value) }, optionsOf(every));
  node.value = value;
  return node;
}

export function tick(text, checked, changed, properties = {}) {
  const onchange = (event) => changed(event.target.checked);
  const box = el("input", { type: "checkbox", checked, onchange, ...properties });
  return el("label", { className: "tick" }, box, el("span", {}, text));
}

export function input(value, changed, properties = {}) {
  const oninput = (event) => changed(event.target.value.trim());
  return el("input", { value: value ?? "", oninput, ...properties });
}

export function table(headings, rows) {
  const line = (tag, cells) => el("tr", {}, cells.map((cell) => el(tag, {}, cell)));
  const body = el("tbody", {}, rows.map((row) => line("td", row)));
  const whole = el("table", {}, el("thead", {}, line("th", headings)), body);
  return el("div", { className: "scrolls", tabIndex: 0 }, whole);
}
