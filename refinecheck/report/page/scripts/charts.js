// The four charts. Each is a list of rows: a name, a track along the days, and a note.

const FIRST_ROWS = { machines: 40, load: 20, stock: 12, orders: 20 };
const ROWS_AT_A_TIME = 200;
const rowLimits = { ...FIRST_ROWS };
let isPrinting = false;

function chartRow(name, marks, note, failing = false) {
  const label = element("span", "name", name);
  const remark = element("span", failing ? "note attention" : "note", note);
  label.title = name;
  remark.title = note;
  return element("div", "row", label, element("div", "track", marks), remark);
}

// A drawing whose x is in days, and whose y runs upward from `bottom` to `top`.
function plot(bottom, top, paths) {
  const create = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const svg = create("svg");
  svg.setAttribute("viewBox", `${view.first} ${-top} ${view.span} ${top - bottom}`);
  svg.setAttribute("preserveAspectRatio", "none");
  svg.setAttribute("aria-hidden", "true");
  for (const [className, segments] of Object.entries(paths)) {
    const path = svg.appendChild(create("path"));
    path.setAttribute("class", className);
    path.setAttribute("d", segments.join(""));
  }
  return svg;
}

const bar = (day, from, to) => `M${day} ${-from}V${-to}h1V${-from}z`;
const stepLine = (days, height) => days.map((d, i) => `${i ? "V" : `M${d} `}${-height(d)}h1`);

function machineRow(position, workingDays) {
  const machine = data.machines[position];
  const molds = machine.molds.map(([first, last, held]) => {
    const tint = `mold tint-${held[0] % TINTS}`;
    return stretch(tint, first, last, element("b", "", moldNames(held)));
  });
  const marks = [
    ...molds,
    ...stretches("closed", machine.closed),
    ...stretches("work", workingDays),
    ...stretches("downtime", machine.downtime.map(([day]) => day)),
    ...machine.changeovers.map((day) => stretch("changeover", day, day)),
    ...stretches("failing", machine.failing),
  ];
  const failures = machine.failing.length;
  const note = failures ? `fails on ${counted(failures, "day")}` : "";
  const row = chartRow(names.machine[position], marks, note, failures > 0);
  row.dataset.machine = position;
  return row;
}

function loadRow(position) {
  const machine = data.machines[position];
  const load = (day) => machine.load[day - 1];
  const capacity = (day) => machine.capacity[day - 1];
  const fitting = (day) => bar(day, 0, Math.min(load(day), capacity(day)));
  const busy = daysInView().filter(load);
  // The same scale for all machines, with room for a bar that is well over.
  const top = 32;
  const excess = (day) => bar(day, capacity(day), clamp(load(day), capacity(day) + 1, top));
  const drawing = plot(-1, top, {
    scheduled: busy.filter(isScheduled).map(fitting),
    planned: busy.filter((day) => !isScheduled(day)).map(fitting),
    over: machine.over.filter(inView).map(excess),
    capacity: stepLine(daysInView(), capacity),
  });
  const row = chartRow(names.machine[position], [drawing], machine.note);
  row.dataset.machine = position;
  return row;
}

function stockRow({ product, levels, note, failing }) {
  const stated = new Map(levels);
  const closing = [];
  for (const day of range(0, horizon)) closing.push(stated.get(day) ?? closing.at(-1));
  const size = Math.max(...closing.map(Math.abs)) || 1;
  const level = (day) => closing[day] / size;
  const bars = (test) => daysInView().filter(test).map((day) => bar(day, 0, level(day)));
  const drawing = plot(failing ? -1.05 : -0.05, 1.05, {
    level: bars((day) => level(day) > 0),
    over: bars((day) => level(day) < 0),
    zero: stepLine(daysInView(), () => 0),
  });
  return chartRow(names.product[product], [drawing], note, failing);
}

function orderRow({ order, product, release, due, days, blocked, note, failing }) {
  const inside = (day) => release <= day && day <= due;
  const marks = [
    stretch(inView(due) ? "window" : "window open-ended", release, due),
    ...stretches("made", days.filter(inside)),
    ...stretches("outside", days.filter((day) => !inside(day))),
    ...stretches("failing", blocked),
  ];
  const row = chartRow(names.order[order], marks, note, failing);
  row.firstChild.title += `: ${names.product[product]}, days ${release}–${due}`;
  return row;
}

function drawChart(id, items, toRow) {
  const chart = byId(id);
  const rows = chart.querySelector(".rows");
  const limit = Math.max(rowLimits[id], isPrinting ? ROWS_AT_A_TIME : 0);
  rows.replaceChildren(...items.slice(0, limit).map(toRow));
  chart.querySelector(".empty").hidden = items.length > 0;
  chart.classList.toggle("bare", !items.length);
  if (items.length <= limit) return;
  const showMore = () => {
    rowLimits[id] += ROWS_AT_A_TIME;
    drawChart(id, items, toRow);
    rows.children[limit].tabIndex = -1;
    rows.children[limit].focus();
  };
  const next = Math.min(ROWS_AT_A_TIME, items.length - limit);
  const count = `The first ${number(limit)} of ${number(items.length)}. `;
  rows.append(element("p", "quiet", count, button("link more", `Show ${next} more`, showMore)));
}

function drawCharts() {
  const work = allWork.filter(matches);
  const workingDays = names.machine.map(() => []);
  for (const { machine, day } of work) {
    if (isScheduled(day) || data.machines[machine].load[day - 1]) workingDays[machine].push(day);
  }
  const machines = [...names.machine.keys()].filter(shown("machine", work));
  // On a large plant, a machine that fails must not hide among the rows that are not drawn yet.
  const isSound = (machine) => !data.machines[machine].failing.length;
  if (machines.length > FIRST_ROWS.load) machines.sort((a, b) => isSound(a) - isSound(b));
  const [hasProduct, hasOrder] = [shown("product", work), shown("order", work)];
  // An order that has no work still belongs to its product.
  const isListed = (row) => (chosen.machine === null ? matches(row) : hasOrder(row.order));
  drawChart("machines", machines, (machine) => machineRow(machine, workingDays[machine]));
  drawChart("load", machines, loadRow);
  drawChart("stock", data.stock.filter((row) => hasProduct(row.product)), stockRow);
  drawChart("orders", data.orders.filter(isListed), orderRow);
}

function describePoint(day, machine) {
  if (machine === undefined) return `${dayName(day)}: ${dayOutcome(day)}`;
  const { load, capacity } = data.machines[machine];
  const hours = `${number(load[day - 1])} of ${number(capacity[day - 1])} h`;
  return `${dayName(day)}, ${names.machine[machine]}: ${moldsOn(machine, day) || "no mold"}, ${hours}`;
}
