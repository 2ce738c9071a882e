// The forms for a breakdown and for a repair.

import { button, byId, el, fill, optionsOf } from "./controls.js";

const breakdown = byId("breakdown");
const repair = byId("repair");
let offered = null;

export function offerPlant(plant) {
  breakdown.hidden = repair.hidden = !plant;
  if (!plant || offered === JSON.stringify(plant)) return;
  offered = JSON.stringify(plant);
  fill(breakdown.machine, optionsOf(plant.machines.map((name) => [name, name])));
  for (const days of document.querySelectorAll(".days")) fill(days, optionsOf(plant.days));
  breakdown.kind.value = plant.is_timed ? "span" : "hours";
  repair.time.value = "";
  showOnly(repair, plant.is_timed ? "timed" : "daily", plant.is_timed ? "daily" : "timed");
  showKind();
}

function showOnly(form, shown, hidden) {
  for (const part of form.querySelectorAll(`.${shown}, .${hidden}`)) {
    part.hidden = part.classList.contains(hidden);
    for (const field of part.querySelectorAll("input, select")) field.disabled = part.hidden;
  }
}

function showKind() {
  showOnly(breakdown, breakdown.kind.value, breakdown.kind.value === "span" ? "hours" : "span");
}

const moment = (day, time) => (time.disabled ? day.value : `${day.value} ${time.value}`.trim());

export function onBreakdown(added) {
  const { machine, kind, day, from, hours, last_day, until } = breakdown.elements;
  kind.onchange = showKind;
  day.onchange = () => {
    last_day.selectedIndex = Math.max(last_day.selectedIndex, day.selectedIndex);
  };
  breakdown.onsubmit = (event) => {
    event.preventDefault();
    const span = { start: moment(day, from), end: moment(last_day, until) };
    const lost = { day: day.value.replace("day ", ""), hours: hours.value.trim() };
    added({ machine: machine.value, ...(kind.value === "span" ? span : lost) });
  };
}

export function showBreakdowns(rows, removed) {
  const item = (row) => {
    const day = /^\d+$/.test(row.day) ? `day ${row.day}` : row.day;
    const end = row.end?.includes(":") ? row.end : `the end of ${row.end}`;
    const span = row.start === row.end ? `all of ${row.start}` : `${row.start} to ${end}`;
    const text = `${row.machine}: ${row.start ? span : `${row.hours} h on ${day}`}`;
    const remove = button("Remove", () => removed(row), { ariaLabel: `Remove ${text}` });
    return el("li", {}, el("span", {}, text), remove);
  };
  fill(byId("breakdowns"), rows.map(item));
}

// What was made before the first breakdown is history, so a repair starts there.
export function freezeUntilFirst(rows) {
  const days = [...repair.day.options].map((option) => option.value);
  const starts = rows.map((row) => {
    const [, day, time = ""] = (row.start ?? row.day).match(/^(.*?)(?: (\d\d:\d\d))?$/);
    return [Math.max(0, days.indexOf(day), days.indexOf(`day ${day}`)), time];
  });
  starts.sort((a, b) => a[0] - b[0] || a[1].localeCompare(b[1]));
  [repair.day.selectedIndex, repair.time.value] = starts[0] ?? [0, ""];
}

export function onRepair(wished) {
  const { day, time, remold, allow_late } = repair.elements;
  repair.onsubmit = (event) => {
    event.preventDefault();
    wished({
      frozen_until: moment(day, time),
      remold: remold.checked && !remold.disabled,
      allow_late: allow_late.checked,
    });
  };
}
