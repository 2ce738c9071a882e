// What one sheet gives one table: which of its columns is which of ours, and in what unit.

import { button, el, input, select, words } from "./controls.js";

const UNITS = { s: "seconds", min: "minutes", h: "hours", day: "days", "%": "percent" };
const UNKNOWN_UNIT = "?";
// A heading is offered with this before it, so that none can be taken for another choice.
const COLUMN = "column:";
// The lines that were added to a feed, and may have no source yet.
const askedFor = new WeakMap();

// Columns whose headings plainly mean one of the table's are filled in.
export function newFeed(sheet, table) {
  const feed = { table, columns: {}, units: {}, constants: {}, across: null, cells: null };
  for (const name of Object.keys(words.tables[table].columns)) {
    const alike = sheet.samples.filter((sample) => sample.concept === name);
    const read = alike.filter((sample) => !sheet.ignored.includes(sample.heading));
    if (read.length === 1) choose(sheet, feed, name, COLUMN + read[0].heading);
  }
  return feed;
}

function sourceOf(feed, name) {
  if (name in feed.columns) return COLUMN + feed.columns[name];
  if (name in feed.constants) return "constant";
  return ["across", "cells"].find((part) => feed[part] === name) ?? "";
}

function choose(sheet, feed, name, source) {
  for (const part of ["columns", "constants", "units"]) delete feed[part][name];
  for (const part of ["across", "cells"]) if (feed[part] === name) feed[part] = null;
  if (source.startsWith(COLUMN)) {
    feed.columns[name] = source.slice(COLUMN.length);
    sheet.ignored = sheet.ignored.filter((heading) => heading !== feed.columns[name]);
  } else if (source === "constant") feed.constants[name] = "";
  else if (source) feed[source] = name;
  const isTime = words.tables[feed.table].columns[name].units.includes("h");
  if (source && source !== "across" && isTime) feed.units[name] = UNKNOWN_UNIT;
}

// `edit` wraps a change that alters the layout; `typed` is told of one that does not.
export function feedEditor(sheet, feed, edit, typed) {
  const { label, columns } = words.tables[feed.table];
  const asked = askedFor.get(feed) ?? askedFor.set(feed, new Set()).get(feed);
  const isShown = (name) => columns[name].is_usual || sourceOf(feed, name) || asked.has(name);
  const others = Object.keys(columns).filter((name) => !isShown(name));
  const add = edit((name) => asked.add(name));
  const remove = edit(() => sheet.feeds.splice(sheet.feeds.indexOf(feed), 1));
  const more = [["", "Read another column…"], ...others.map((name) => [name, columns[name].label])];
  return el(
    "fieldset",
    {},
    el("legend", {}, label, " ", button("Remove", remove, { ariaLabel: `Remove ${label}` })),
    Object.keys(columns).filter(isShown).map((name) => line(sheet, feed, name, edit, typed)),
    others.length ? select(`${label}: read another column`, more, "", add) : null,
  );
}

function line(sheet, feed, name, edit, typed) {
  const table = words.tables[feed.table];
  const { label, help, units } = table.columns[name];
  const title = `${table.label}: ${label}`;
  const source = sourceOf(feed, name);
  const sources = [
    ["", "(not given)"],
    ...sheet.samples.map(({ heading }) => [COLUMN + heading, heading]),
    ["constant", "(one value for every row)"],
    ["across", "(the headings of a grid)"],
    ["cells", "(the cells of a grid)"],
  ];
  if (!sources.some(([value]) => value === source)) {
    sources.push([source, `${feed.columns[name]} (not found)`]);
  }
  const setValue = (value) => {
    feed.constants[name] = value;
    typed();
  };
  const setUnit = edit((unit) => (unit ? (feed.units[name] = unit) : delete feed.units[name]));
  const unit = feed.units[name] ?? "";
  const first = unit === UNKNOWN_UNIT ? [unit, "Choose a unit…"] : ["", "as written"];
  const offered = [...new Set([...units, unit])].filter((one) => one in UNITS);
  return el(
    "div",
    { className: unit === UNKNOWN_UNIT ? "line open" : "line" },
    el("span", { title: help }, label),
    select(title, sources, source, edit((chosen) => choose(sheet, feed, name, chosen))),
    source === "constant" && input(feed.constants[name], setValue, { ariaLabel: `${title}, value` }),
    source && offered.length
      ? select(`${title}, unit`, [first, ...offered.map((one) => [one, UNITS[one]])], unit, setUnit)
      : null,
  );
}
