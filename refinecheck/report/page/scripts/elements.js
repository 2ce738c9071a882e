// Ways to build either kind of page. Text only ever goes in as text nodes.

const TINTS = 6;
const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children.flat()) if (child) made.append(child);
  return made;
}

function button(className, text, onClick) {
  const made = element("button", className, text);
  made.type = "button";
  if (onClick) made.addEventListener("click", onClick);
  return made;
}

const number = new Intl.NumberFormat("en-US").format;
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

// A heading that starts with # is over a column of numbers.
function table(headings, rows) {
  const align = (column) => (headings[column].startsWith("#") ? "number" : "");
  const line = (tag, cells) => element("tr", "", cells.map((c, i) => element(tag, align(i), c)));
  const head = element("thead", "", line("th", headings.map((text) => text.replace("#", ""))));
  return element("table", "", head, element("tbody", "", rows.map((row) => line("td", row))));
}

// A phone's height changes as it scrolls, which needs no new drawing.
function onNewWidth(draw) {
  let width = window.innerWidth;
  window.addEventListener("resize", () => {
    if (width !== window.innerWidth) draw();
    width = window.innerWidth;
  });
}

// Keeps a long list short on screen. Paper gets all of it.
function fold(list) {
  const items = [...list.children].filter((item) => !item.hidden);
  const most = "unfolded" in list.dataset ? Infinity : Number(list.dataset.fold);
  items.forEach((item, position) => item.classList.toggle("folded", position >= most));
  list.nextElementSibling?.remove();
  if (items.length <= most) return;
  const showAll = () => {
    unfold(list);
    items[most].tabIndex = -1;
    items[most].focus();
  };
  list.after(button("link more", `Show ${number(items.length - most)} more`, showAll));
}

function unfold(list) {
  list.dataset.unfolded = "";
  fold(list);
}

document.body.classList.add("live");
document.querySelectorAll("[data-fold]").forEach(fold);
