// An envelope's data, and the words for its days.

const data = JSON.parse(byId("data").textContent);
const names = data.names;
const horizon = data.days.length;

const STATUS_WORDS = {
  idle: "No work",
  greedy: "Runs, by the greedy rule",
  exact: "Runs, by the exact solver's schedule",
  infeasible: "Cannot run",
  undecided: "Undecided",
};

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
const dayEntry = (day) => data.days[day - 1];
const isScheduled = (day) => Boolean(dayEntry(day).allocations);

function dateOf(day) {
  const date = new Date(`${data.start}T00:00:00Z`);
  date.setUTCDate(date.getUTCDate() + day - 1);
  return date;
}

function dayName(day) {
  if (!data.start) return `Day ${day}`;
  const date = dateOf(day);
  return `${date.toUTCString().slice(0, 3)} ${date.toISOString().slice(0, 10)}`;
}

function dayOutcome(day) {
  const { status, violations = [] } = dayEntry(day);
  const broken = violations.length ? `; ${counted(violations.length, "rule violation")}` : "";
  return STATUS_WORDS[status] + broken;
}

function moldsOn(machine, day) {
  const run = data.machines[machine].molds.find(([first, last]) => first <= day && day <= last);
  return run ? moldNames(run[2]) : "";
}

const moldNames = (molds) => molds.map((mold) => names.mold[mold]).join(" + ");

// Consecutive days, as [first, last].
function runsOf(days) {
  const runs = [];
  for (const day of days) {
    if (runs.length && day <= runs.at(-1)[1] + 1) runs.at(-1)[1] = day;
    else runs.push([day, day]);
  }
  return runs;
}
