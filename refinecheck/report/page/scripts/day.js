// The panel for one day.

const LIMIT_WORDS = { order: "job done", quota: "quota used up", capacity: "time used up" };
let openedDay = null;

const paragraph = (text, className = "") => element("p", className, text);
const bullets = (items) => element("ul", "", items.map((item) => element("li", "", item)));

function part(id, title, ...contents) {
  const made = element("section", "", element("h3", "", title), ...contents);
  made.id = id;
  return made;
}

function jobName({ order, owner }) {
  return order < 0 ? `Accessories for ${names.product[owner]}` : names.order[order];
}

function causesPart({ causes = [], suggestions = [] }) {
  const advice = [element("h4", "", "Enough for this day, each by itself"), bullets(suggestions)];
  const texts = causes.map((text) => paragraph(text));
  return causes.length > 0 && part("day-causes", "Why", texts, suggestions.length > 0 && advice);
}

function violationsPart({ violations }) {
  const item = ([rule, message]) => [element("b", "", `${rule}: `), message];
  return violations && part("day-violations", "Broken rules", bullets(violations.map(item)));
}

function certificatePart(id, title, { opening, needs, limits, totals, conclusion }) {
  const side = (heading, entries, total) => {
    if (!entries.length) return null;
    if (!totals) return table([heading], entries.map(([text]) => [text]));
    const made = table([heading, "#Weight", "#Worth"], [...entries, ["Together", "", total]]);
    made.className = "weighed";
    return made;
  };
  const sides = [side("Needs", needs, totals?.[0]), side("Limits", limits, totals?.[1])];
  return part(id, title, paragraph(opening), sides, paragraph(conclusion, "conclusion"));
}

function allocationsPart(entry) {
  if (!entry.allocations) {
    const none = paragraph("None: the day has no schedule.", "quiet");
    return entry.jobs && part("day-allocations", "Allocations", none);
  }
  const rows = [...entry.allocations]
    .sort(([a], [b]) => a - b)
    .map(([machine, job, ...amounts]) => [{ ...jobOf(entry, job), machine }, amounts])
    .filter(([work]) => matches(work))
    .map(([work, amounts]) => [
      names.machine[work.machine],
      jobName(work),
      names.product[work.product],
      ...amounts,
    ]);
  const headings = ["Machine", "Job", "Product", "#Units", "#Time"];
  return part("day-allocations", "Allocations", table(headings, rows));
}

function tracePart(entry) {
  if (!entry.steps) return null;
  const rows = entry.steps.flatMap(([machine, job, amount, limit, ...left], position) => {
    const work = { ...jobOf(entry, job), machine };
    const cells = [jobName(work), names.machine[machine], amount, LIMIT_WORDS[limit], ...left];
    return matches(work) ? [[String(position + 1), ...cells]] : [];
  });
  const headings = ["#Step", "Job", "Machine", "#Units", "Stops at"];
  const steps = table([...headings, "#Job left", "#Quota left", "#Time left"], rows);
  const stranded = entry.stranded
    .filter(([job]) => matches(jobOf(entry, job)))
    .map(([job, units]) => `${jobName(jobOf(entry, job))}: ${units} stranded, with no machine left.`)
    .map((text) => paragraph(text, "conclusion"));
  return part("day-trace", "The greedy rule, step by step", rows.length > 0 && steps, stranded);
}

function machinesPart(day) {
  const isShown = shown("machine", workByDay[day - 1].filter(matches));
  const rows = [...names.machine.keys()].filter(isShown).map((position) => {
    const { changeovers, downtime, closed, failing, load, capacity } = data.machines[position];
    const lost = downtime.find(([when]) => when === day);
    const notes = [
      failing.includes(day) && "fails here",
      changeovers.includes(day) && "changeover",
      lost && `${number(lost[1])} h down`,
      closed.includes(day) && "closed",
    ];
    const hours = [load, capacity].map((byDay) => `${number(byDay[day - 1])} h`);
    const note = notes.filter(Boolean).join(", ");
    return [names.machine[position], moldsOn(position, day), note, ...hours];
  });
  const headings = ["Machine", "Mold", "Notes", "#Load", "#Capacity"];
  return part("day-machines", "Machines", table(headings, rows));
}

function openDay(day) {
  openedDay = day = clamp(day, 1, horizon);
  const entry = dayEntry(day);
  const { certificate, conflict, causes = [] } = entry;
  const title = causes.length > 1 ? "The certificate: one cause is enough" : "The certificate";
  const parts = [
    element("p", "outcome", element("i", `key status ${entry.status}`), dayOutcome(day)),
    chosenKinds().length > 0 && paragraph(`${filterSentence()} Reasons are in full.`, "quiet"),
    causesPart(entry),
    violationsPart(entry),
    certificate && certificatePart("day-certificate", title, certificate),
    conflict && certificatePart("day-conflict", "The certificate for the open tables", conflict),
    allocationsPart(entry),
    tracePart(entry),
    machinesPart(day),
  ];
  byId("day-title").textContent = dayName(day);
  byId("day-body").replaceChildren(...parts.filter(Boolean));
  byId("day-before").setAttribute("aria-disabled", day === 1);
  byId("day-after").setAttribute("aria-disabled", day === horizon);
  if (!byId("day").open) {
    byId("day").showModal();
    byId("day-close").focus();
  }
  byId("day-body").scrollTop = 0;
}
