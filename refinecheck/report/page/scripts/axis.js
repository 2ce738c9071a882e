// The stretch of days that every chart shows, its ruler, and the strip of day buttons.

const SPANS = [["1 week", 7], ["4 weeks", 28], ["12 weeks", 84], ["1 year", 364]];
const TICK_STEPS = [1, 2, 7, 14, 28, 56, 91, 182, 364, 728, 1092];
const MOST_TICKS = 10;
const TICK_PIXELS = 56;
const PIXELS_FOR_A_GAP = 4;
const view = { first: 1, span: horizon, current: 1 };

const lastDay = () => view.first + view.span - 1;
const inView = (day) => view.first <= day && day <= lastDay();
const daysInView = () => range(view.first, lastDay());

function moveView(first, span = view.span) {
  view.span = span;
  view.first = clamp(first, 1, horizon - span + 1);
  view.current = clamp(view.current, view.first, lastDay());
}

// An element over days `first` to `last` of a track, or nothing if they are out of view.
function stretch(className, first, last, ...children) {
  const from = Math.max(first, view.first);
  const to = Math.min(last, lastDay());
  if (from > to) return null;
  const made = element("span", className, ...children);
  made.style.left = `${(100 * (from - view.first)) / view.span}%`;
  made.style.width = `${(100 * (to - from + 1)) / view.span}%`;
  return made;
}

const stretches = (className, days) => runsOf(days).map((run) => stretch(className, ...run));

function dayUnder(event, track) {
  const { left, width } = track.getBoundingClientRect();
  const day = view.first + Math.floor(((event.clientX - left) / width) * view.span);
  return clamp(day, view.first, lastDay());
}

const dayPixels = () => byId("strip").clientWidth / view.span;

function drawRulers() {
  const pixels = dayPixels();
  const fits = (days) => view.span / days <= MOST_TICKS && days * pixels >= TICK_PIXELS;
  const step = TICK_STEPS.find(fits) ?? TICK_STEPS.at(-1);
  const [row, strip] = [byId("strip").parentNode, byId("strip")];
  const roomAfter = row.getBoundingClientRect().right - strip.getBoundingClientRect().right;
  const hasRoom = (day) => (lastDay() - day + 1) * pixels + roomAfter >= 0.8 * TICK_PIXELS;
  const days = daysInView().filter((day) => (day - 1) % step === 0 && hasRoom(day));
  const tick = (day) => {
    const date = data.start && dateOf(day).toUTCString();
    const weekday = date && element("small", "", date.slice(0, 3));
    return stretch("tick", day, day + step - 1, date ? date.slice(5, 11) : `Day ${day}`, weekday);
  };
  for (const ruler of document.querySelectorAll(".ruler")) {
    ruler.replaceChildren(element("span"), element("div", "ticks", days.map(tick)));
  }
}

function dayButton(day) {
  const { status, violations } = dayEntry(day);
  const made = button("", [element("i", `status ${status}`), violations && element("i", "broken")]);
  made.dataset.day = day;
  made.title = `${dayName(day)}: ${dayOutcome(day)}`;
  made.setAttribute("aria-label", made.title);
  made.tabIndex = day === view.current ? 0 : -1;
  return made;
}

function drawAxis() {
  drawRulers();
  byId("strip").replaceChildren(...daysInView().map(dayButton));
  byId("strip").classList.toggle("dense", dayPixels() < PIXELS_FOR_A_GAP);
  byId("earlier").setAttribute("aria-disabled", view.first === 1);
  byId("later").setAttribute("aria-disabled", lastDay() === horizon);
}

// Makes a day in view the strip's one tab stop.
function markCurrent(day) {
  const buttons = byId("strip").children;
  buttons[view.current - view.first].tabIndex = -1;
  view.current = day;
  buttons[day - view.first].tabIndex = 0;
  return buttons[day - view.first];
}

function fillSpans() {
  const shorter = SPANS.filter(([, days]) => days < horizon);
  for (const [label, days] of [["Whole plan", horizon], ...shorter]) {
    byId("span").add(new Option(label, days));
  }
  document.querySelector(".zoom").hidden = !shorter.length;
}
