// How each sheet was read, to look at and to correct.

import { button, byId, el, fill, select, table, tick, words } from "./controls.js";
import { feedEditor, newFeed } from "./feed.js";

const FITS = [
  ["", "Work it out from the sheets"],
  ["listed", "As a sheet lists them"],
  ["tonnage", "By tonnage"],
  ["rates", "Wherever there is a rate"],
  ["any", "Every mold fits every machine"],
];
const opened = new Set();
const keyOf = (sheet) => JSON.stringify([sheet.file, sheet.name]);
const nameOf = (sheet) => sheet.name ?? sheet.file;
const headingsRead = (sheet) => sheet.feeds.flatMap((feed) => Object.values(feed.columns));

export const forgetOpenSheets = () => opened.clear();

export function sheetOf(form, problem) {
  const isIt = ({ file, name }) => file === problem.file && (name ?? problem.sheet) === problem.sheet;
  return form?.sheets.find(isIt);
}

export function openSheet(sheet) {
  opened.add(keyOf(sheet));
  const node = [...byId("sheets").querySelectorAll("details")].find((d) => d.key === keyOf(sheet));
  if (node) node.open = true;
  return node;
}

// `changed` is told of every change; `check` asks the server again.
export function showSheets(form, changed, check) {
  const home = byId("sheets");
  if (!form?.sheets.length) {
    const why = form?.is_current ? "JSON is read as it is written." : "No sheet has been opened.";
    return fill(home, el("p", { className: "quiet" }, why));
  }
  const typed = () => {
    form.is_stated = true;
    changed();
  };
  const edit = (change) => (value) => {
    const at = [...home.querySelectorAll("select, input, button")].indexOf(document.activeElement);
    change(value);
    typed();
    showSheets(form, changed, check);
    home.querySelectorAll("select, input, button")[at]?.focus({ preventScroll: true });
  };
  const lookAgain = (change) => (value) => {
    change(value);
    form.is_current = false;
    check();
  };
  const undo = button("Undo my corrections", lookAgain(() => (form.is_stated = false)));
  const confirm = button("This is right", () => {
    form.is_stated = true;
    check();
  });
  const state = form.is_stated
    ? ["You have corrected or confirmed this reading, so all of it counts as fact. ", undo]
    : ["Open a sheet to correct it. Until you do, the report lists each guess. ", confirm];
  const hasFiles = new Set(form.sheets.map((sheet) => sheet.file)).size > 1;
  fill(
    home,
    el("p", {}, state),
    form.sheets.map((sheet) => sheetEditor(sheet, hasFiles, edit, typed, lookAgain, form)),
    el("label", {}, "Which molds fit which machines",
      select("Which molds fit", FITS, form.fit ?? "", edit((fit) => (form.fit = fit || null)))),
  );
}

function sheetEditor(sheet, hasFiles, edit, typed, lookAgain, form) {
  const tables = [...new Set(sheet.feeds.map((feed) => words.tables[feed.table].label))];
  const lacksUnit = sheet.feeds.some((feed) => Object.values(feed.units).includes("?"));
  const isDoubted = sheet.doubts.length > 0 && !form.is_stated;
  const isGrid = sheet.feeds.some((feed) => feed.across);
  const isPlaced = ({ heading }) => [...headingsRead(sheet), ...sheet.ignored].includes(heading);
  const isWhole = tables.length && !lacksUnit && (isGrid || sheet.samples.every(isPlaced));
  const isOpen = !sheet.is_left_out && (!isWhole || isDoubted);
  const taken = sheet.is_left_out ? "Left out" : tables.join("; ") || "Not understood";
  if (isOpen) opened.add(keyOf(sheet));
  const setHeader = lookAgain((event) => {
    sheet.header_row = event.target.value === "" ? null : Number(event.target.value);
    form.is_stated = true;
  });
  const header = el("input", { type: "number", min: 0, onchange: setHeader,
    value: sheet.header_row ?? "", placeholder: sheet.found_header_row });
  const rows = (sheet.samples[0]?.cells ?? []).map((_, n) => sheet.samples.map((s) => s.cells[n]));
  const node = el(
    "details",
    { key: keyOf(sheet), open: opened.has(keyOf(sheet)), className: isOpen ? "open" : "" },
    el("summary", {}, el("b", {}, nameOf(sheet)), hasFiles && sheet.name && ` in ${sheet.file}`,
      el("span", {}, taken)),
    sheet.doubts.map((doubt) =>
      el("p", { className: isOpen ? "caution" : "quiet" }, form.is_stated && "At first: ", doubt)),
    table(sheet.samples.map((sample) => sample.heading), rows),
    el("div", { className: "beside" },
      el("span", { className: "quiet" }, `Rows: ${sheet.rows.toLocaleString("en")}`),
      el("label", { className: "tick" }, "Headings in row", header),
      tick("Leave this sheet out", sheet.is_left_out, edit((is) => (sheet.is_left_out = is)))),
    sheet.is_left_out ? null : contents(sheet, edit, typed),
  );
  node.ontoggle = () => opened[node.open ? "add" : "delete"](node.key);
  return node;
}

function contents(sheet, edit, typed) {
  const tables = Object.entries(words.tables).map(([name, { label }]) => [name, label]);
  const prompt = sheet.feeds.length ? "This sheet also holds…" : "This sheet holds…";
  const read = headingsRead(sheet);
  const headings = new Set([...sheet.samples.map((sample) => sample.heading), ...sheet.ignored]);
  const leaveOut = (heading) =>
    tick(heading, sheet.ignored.includes(heading), edit((is) => {
      sheet.ignored = is ? [...sheet.ignored, heading] : sheet.ignored.filter((h) => h !== heading);
    }));
  const others = [...headings].filter((heading) => !read.includes(heading)).map(leaveOut);
  const ruled = [sheet.only, sheet.skip, sheet.replace].flatMap(Object.keys);
  return [
    el("div", { className: "feeds" }, sheet.feeds.map((feed) => feedEditor(sheet, feed, edit, typed))),
    select(`What ${nameOf(sheet)} holds`, [["", prompt], ...tables], "",
      edit((name) => sheet.feeds.push(newFeed(sheet, name)))),
    others.length && sheet.feeds.length
      ? el("div", { className: "beside" }, "Other columns. Leave out:", others)
      : null,
    ruled.length ? el("p", {}, `Your profile skips or changes rows by: ${ruled.join(", ")}.`) : null,
  ];
}
