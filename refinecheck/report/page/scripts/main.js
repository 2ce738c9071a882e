// Connects the controls, and draws the page.

const on = (id, type, listener) => byId(id).addEventListener(type, listener);
const hasModifier = (event) => event.altKey || event.ctrlKey || event.metaKey;

function showDays(first, span) {
  moveView(first, span);
  drawAxis();
  drawCharts();
}

function applyFilters() {
  readFilters();
  filterFindings();
  drawCharts();
}

function clearFilters() {
  byId("filters").reset();
  applyFilters();
}

function revealFinding(position) {
  const finding = byId(`finding-${position}`);
  if (finding.hidden) clearFilters();
  if (finding.classList.contains("folded")) unfold(finding.parentElement);
}

function moveAlongStrip(event) {
  const from = Number(event.target.dataset.day);
  const targets = {
    ArrowLeft: from - 1,
    ArrowRight: from + 1,
    PageUp: from - 7,
    PageDown: from + 7,
    Home: 1,
    End: horizon,
  };
  if (!(event.key in targets) || hasModifier(event)) return;
  event.preventDefault();
  const day = clamp(targets[event.key], 1, horizon);
  if (!inView(day)) showDays(day - Math.floor(view.span / 2));
  markCurrent(day).focus();
}

document.addEventListener("click", (event) => {
  const { day, finding } = event.target.closest("[data-day], [data-finding]")?.dataset ?? {};
  const track = event.target.closest(".track");
  const clicked = track ? dayUnder(event, track) : Number(day);
  if (finding) revealFinding(finding);
  if (!clicked) return;
  if (inView(clicked)) markCurrent(clicked);
  openDay(clicked);
});

on("timeline", "pointermove", (event) => {
  const track = event.target.closest(".track");
  if (track) track.title = describePoint(dayUnder(event, track), track.parentNode.dataset.machine);
});
on("strip", "keydown", moveAlongStrip);
on("filters", "change", applyFilters);
on("clear", "click", clearFilters);
on("span", "change", (event) => showDays(view.current, Number(event.target.value)));
on("earlier", "click", () => showDays(view.first - view.span));
on("later", "click", () => showDays(view.first + view.span));

on("day-before", "click", () => openDay(openedDay - 1));
on("day-after", "click", () => openDay(openedDay + 1));
on("day-close", "click", () => byId("day").close());
on("day", "click", (event) => {
  if (event.target === byId("day")) byId("day").close(); // the backdrop
});
on("day", "keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step && !hasModifier(event)) openDay(openedDay + step);
});

for (const type of ["beforeprint", "afterprint"]) {
  window.addEventListener(type, () => {
    isPrinting = type === "beforeprint";
    drawCharts();
  });
}

fillFilters();
fillSpans();
onNewWidth(drawAxis);
showDays(1);
