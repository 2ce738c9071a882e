// The settings and the options, which go into the profile too.

import { byId, el, fill, input, select, tick } from "./controls.js";

const SETTINGS = {
  start_date: "First day (year-month-day)",
  horizon: "Days in the plan",
  day_starts_at: "A day starts at",
  setters: "Mold changes at one time",
  material_lead_days: "Days until material arrives",
};
const SWITCHES = {
  allow_late: "Orders may be late",
  strict: "Refuse anything that had to be assumed",
};
const DAILY_SWITCHES = {
  pool: "Any machine with the right mold may take the work",
  whole_units: "Whole units only",
  no_split: "An order stays on one machine each day",
  keep_molds: "A blank day keeps the last mold",
  as_runs: "Check each quota as a run",
};
const AMOUNTS = {
  slip: ["Minutes that a run may pass its end, or all", "1"],
  time_limit: ["Seconds to search", "60"],
  tolerance: ["Units of rounding noise to forgive", "0.01"],
};

const flag = (name) => el("code", {}, `--${name.replaceAll("_", "-")}`);

export function showOptions(form, plant, files, changed) {
  if (!form) return fill(byId("options"));
  const set = (values, name) => (value) => {
    if (value) values[name] = value;
    else delete values[name];
    changed();
  };
  const field = (values, name, label, placeholder = "") =>
    el("label", {}, el("span", {}, label), input(values[name], set(values, name), { placeholder }));
  const switches = (labels) =>
    Object.entries(labels).map(([name, label]) =>
      tick([label, " ", flag(name)], form.options[name] === true, set(form.options, name)));
  const settings = Object.entries(SETTINGS).map(([name, label]) =>
    field(form.settings, name, label, name in form.settings ? "" : plant?.settings[name]));
  const amounts = Object.entries(AMOUNTS).map(([name, [label, usual]]) =>
    field(form.options, name, [label, " ", flag(name)], usual));
  const names = files.filter((file) => !/\.toml$/i.test(file.name)).map(({ name }) => [name, name]);
  const downtime = select("File of breakdowns", [["", "None"], ...names],
    form.options.downtime ?? "", set(form.options, "downtime"));
  const encoding = input(form.encoding, (value) => {
    Object.assign(form, { encoding: value || null, is_current: false });
    changed();
  }, { placeholder: "detected" });
  const grid = (...fields) => el("div", { className: "fields" }, ...fields);
  fill(
    byId("options"),
    el("h2", {}, "Settings"),
    el("p", { className: "quiet" }, "Grey values were read or worked out. What you type goes first."),
    grid(settings),
    el("h2", {}, "Options"),
    switches(SWITCHES),
    grid(
      amounts,
      el("label", {}, el("span", {}, "File of breakdowns ", flag("downtime")), downtime),
      el("label", {}, el("span", {}, "Encoding of CSV files ", flag("encoding")), encoding),
    ),
    el("h2", {}, "Only for a plan by days, with quotas"),
    switches(DAILY_SWITCHES),
  );
}
