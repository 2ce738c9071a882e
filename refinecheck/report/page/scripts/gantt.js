// The Gantt chart, and the list of the runs in it. Only the days in view are drawn, so that a long
// plan stays quick. Moments are minutes from the beginning of day 1.
{
  const plan = JSON.parse(byId("clock-data").textContent);
  const DAY = 1440;
  const SPANS = [["1 day", 1], ["3 days", 3], ["1 week", 7], ["4 weeks", 28], ["12 weeks", 84]];
  const TICK_HOURS = [1, 2, 3, 6, 12, ...[1, 2, 7, 14, 28, 56, 91, 182, 364, 1820].map((d) => 24 * d)];
  const TICK_PIXELS = 58;
  const LABEL_PIXELS = 32;
  const PIXELS_PER_RUN = 30;
  const MACHINES_AT_A_TIME = 40;
  const RUNS_AT_A_TIME = 25;
  const PRINTED_ROWS = 200;

  const late = new Set(plan.late);
  const machines = plan.machines.map((machine, position) => {
    const name = plan.names.machine[position];
    for (const run of machine.runs) {
      [run.mold, run.product, run.order] = run.of;
      run.machine = position;
    }
    const lanes = machine.runs.reduce((most, run) => Math.max(most, run.lane ?? 0), 0) + 1;
    return { ...machine, name, lanes, isCritical: machine.runs.some((run) => run.critical) };
  });
  // On a large plant, the chain must not hide among the rows that are not drawn yet.
  if (machines.length > MACHINES_AT_A_TIME) machines.sort((a, b) => b.isCritical - a.isCritical);
  const runs = machines.flatMap((machine) => machine.runs);
  const shown = { first: 0, days: plan.days, machines: MACHINES_AT_A_TIME, runs: RUNS_AT_A_TIME };
  let isWanted = () => true;
  let chosenRun = null;
  let leastRows = 0;

  const from = () => shown.first * DAY;
  const until = () => (shown.first + shown.days) * DAY;
  const width = () => byId("clock-ticks").clientWidth;
  const begins = (run) => (run.change ?? run.at)[0];
  const isInView = (run) => begins(run) < until() && run.at[1] > from();
  const pairs = (edges) => edges.flatMap((edge, i) => (i % 2 ? [] : [[edge, edges[i + 1]]]));

  function wallClock(minutes) {
    const date = new Date(`${plan.start ?? "2000-01-01"}T00:00:00Z`);
    return new Date(date.getTime() + (minutes + plan.opens) * 60000);
  }
  const weekday = (minutes) => wallClock(minutes).toUTCString().slice(0, 3);
  const timeOf = (minutes) => wallClock(minutes).toISOString().slice(-13, -8);
  const dayNumber = (minutes) => `day ${Math.floor(minutes / DAY) + 1}`;
  const dateName = (minutes) => `${weekday(minutes)} ${wallClock(minutes).toISOString().slice(0, -14)}`;
  const dayOf = plan.start ? dateName : dayNumber;
  const momentOf = (minutes) => `${dayOf(minutes)} ${timeOf(minutes)}`;
  const between = ([a, b]) => `${momentOf(a)} to ${dayOf(a) === dayOf(b) ? timeOf(b) : momentOf(b)}`;

  // An element from one moment to another, or nothing if that is out of view.
  function during(className, [start, end], tag = "span") {
    if (end < from() || start > until() || (start < end && (end === from() || start === until()))) {
      return null;
    }
    const share = (minutes) => (100 * (clamp(minutes, from(), until()) - from())) / (until() - from());
    const made = element(tag, className);
    made.style.left = `${share(start)}%`;
    if (start < end) made.style.width = `${share(end) - share(start)}%`;
    return made;
  }

  const madeFor = (run) => plan.names.order[run.order];
  const product = (run) => plan.names.product[run.product];

  function typedWindow({ typed: [start, end] }) {
    if (start === null) return `by ${momentOf(end)}`;
    return end === null ? `from ${momentOf(start)}` : between([start, end]);
  }

  function troubles(run) {
    return [
      run.critical && `${run.critical.includes("run") ? "" : "its changeover is "}on the critical chain`,
      run.over && `${run.over} past its typed end`,
      late.has(run.order) && "its order is late",
    ].filter(Boolean).join("; ");
  }

  function describe(run) {
    const order = madeFor(run) ? ` for ${madeFor(run)}` : "";
    return [
      `Run ${run.name} on ${plan.names.machine[run.machine]}: ${run.units} of ${product(run)}${order},` +
        ` with mold ${plan.names.mold[run.mold]}`,
      run.change && `Changeover${run.setter ? ", with a setter" : ""}: ${between(run.change)}`,
      `Work: ${between(run.at)}`,
      run.typed && `Typed: ${typedWindow(run)}`,
      troubles(run) && `Note: ${troubles(run)}`,
    ].filter(Boolean).join(".\n") + ".";
  }

  function runMarks(run, pixelsPerMinute) {
    const faded = isWanted(run) ? "" : " dimmed";
    const step = (name, className, span) => {
      const made = span && during(className + faded, span);
      if (!made) return null;
      made.classList.toggle("critical", Boolean(run.critical?.includes(name)));
      made.classList.toggle("chosen", run === chosenRun);
      if (run.lane) made.style.setProperty("--lane", run.lane);
      made.run = run;
      return made;
    };
    const bar = step("run", `bar tint-${run.mold % TINTS}`, run.at);
    const visible = Math.min(run.at[1], until()) - Math.max(run.at[0], from());
    if (bar && visible * pixelsPerMinute >= LABEL_PIXELS) {
      bar.append(element("b", "", [madeFor(run), product(run)].filter(Boolean).join(" · ")));
    }
    const [start, end] = run.typed ?? [];
    const open = `${start === null ? " no-start" : ""}${end === null ? " no-end" : ""}`;
    const typed = [start ?? Math.min(run.at[0], end - 1), end ?? run.at[1]];
    return [
      step("changeover", "swap", run.change),
      bar,
      run.typed && during(`typed${open}${faded}`, typed),
      run.over && during(`past${faded}`, [Math.max(end, run.at[0]), run.at[1]]),
    ];
  }

  function laneRow(name, marks, lanes = 1) {
    const end = plan.horizon * DAY;
    const limits = [
      plan.days > plan.horizon && during("beyond", [end, end]),
      ...plan.missed.map((limit) => during("missed", [limit, limit])),
    ];
    const lane = element("div", "lane", marks, limits);
    lane.style.setProperty("--lanes", lanes);
    const label = element("span", "name", name);
    label.title = label.textContent;
    return element("div", "row", label, lane);
  }

  function machineLane(machine, pixelsPerMinute) {
    const isSeen = ([start, end]) => (end - start) * pixelsPerMinute >= 2;
    const marks = [
      ...machine.runs.flatMap((run) => runMarks(run, pixelsPerMinute)),
      ...pairs(plan.calendars[machine.calendar]).filter(isSeen).map((off) => during("closed", off)),
      ...pairs(machine.down).map((span) => during("downtime", span)),
    ];
    return laneRow(machine.name, marks, machine.lanes);
  }

  function setterLane() {
    const peak = plan.load.reduce((most, [, , level]) => Math.max(most, level), 0);
    const top = 1.2 * Math.max(peak, plan.setters ?? 0, 1);
    const marks = plan.load.map(([start, end, level]) => {
      const made = during(level === plan.setters ? "in-use all" : "in-use", [start, end]);
      if (!made) return null;
      made.style.height = `${(100 * level) / top}%`;
      made.title = `${counted(level, "mold change")} at once, ${between([start, end])}`;
      return made;
    });
    if (plan.setters !== null) {
      marks.push(element("span", "setter-limit"));
      marks.at(-1).style.bottom = `${(100 * plan.setters) / top}%`;
    }
    const need = plan.setters === null ? `peak ${peak}` : `${peak} of ${plan.setters}`;
    return laneRow(["Setters ", element("small", "", need)], marks);
  }

  function drawTicks() {
    const fits = (hours) => (width() * hours) / (24 * shown.days) >= TICK_PIXELS;
    const step = 60 * (TICK_HOURS.find(fits) ?? TICK_HOURS.at(-1));
    const ticks = [];
    for (let at = from(); at < until(); at += step) {
      const tick = during("tick", [at, at + step], "button");
      const date = plan.start ? wallClock(at).toUTCString().slice(5, 11) : dayNumber(at);
      const detail = step < DAY ? timeOf(at) : plan.start && weekday(at);
      tick.append(at % DAY ? "\u00a0" : date, element("small", "", detail || "\u00a0"));
      tick.setAttribute("aria-label", `Zoom in on ${momentOf(at)}`);
      tick.addEventListener("click", () => zoomIn(Math.floor(at / DAY), step / DAY));
      // The last may have no room for its words.
      if ((width() * (until() - at)) / (until() - from()) >= 0.8 * TICK_PIXELS) ticks.push(tick);
    }
    byId("clock-ticks").replaceChildren(...ticks);
  }

  function zoomIn(day, days) {
    const span = SPANS.find(([, length]) => length >= days)?.[1] ?? SPANS.at(-1)[1];
    show(day, Math.min(span, shown.days));
    byId("clock-span").focus();
  }

  // The first few items, and a way to more.
  function paged(items, kind, atATime, build) {
    const limit = Math.max(shown[kind], leastRows);
    const more = () => {
      shown[kind] += atATime;
      draw();
    };
    const count = `The first ${number(limit)} of ${number(items.length)}. `;
    const rest = element("p", "quiet", count, button("link more", "Show more", more));
    return [build(items.slice(0, limit)), items.length > limit ? rest : []].flat();
  }

  function runTable(listed) {
    const headings = ["Run", "Machine", "Start", "End", "Order", "Product", "Mold", "#Units", "Note"];
    const cells = (run) => [
      button("link", run.name, () => choose(run)),
      plan.names.machine[run.machine],
      ...run.at.map(momentOf),
      madeFor(run),
      product(run),
      plan.names.mold[run.mold],
      run.units,
      troubles(run),
    ];
    return listed.length ? table(headings, listed.map(cells)) : [];
  }

  function draw() {
    const pixelsPerMinute = width() / (until() - from());
    const lanes = (listed) => listed.map((machine) => machineLane(machine, pixelsPerMinute));
    const wanted = machines.filter((machine) => !byId("clock-find").value || machine.runs.some(isWanted));
    const listed = runs.filter((run) => isWanted(run) && isInView(run));
    listed.sort((a, b) => a.at[0] - b.at[0]);
    drawTicks();
    if (plan.load.length) byId("clock-setters").replaceChildren(setterLane());
    byId("clock-rows").replaceChildren(...paged(wanted, "machines", MACHINES_AT_A_TIME, lanes));
    byId("clock-list").replaceChildren(...paged(listed, "runs", 8 * RUNS_AT_A_TIME, runTable));
    const days = [...new Set([from(), until() - DAY].map(dayOf))].join(" to ");
    byId("clock-count").textContent = `${counted(listed.length, "run")} of ${number(runs.length)}, ${days}`;
    byId("clock-span").value = shown.days;
    byId("clock-earlier").setAttribute("aria-disabled", shown.first === 0);
    byId("clock-later").setAttribute("aria-disabled", shown.first + shown.days === plan.days);
  }

  function show(first, days = shown.days) {
    shown.days = days;
    shown.first = clamp(first, 0, plan.days - days);
    draw();
  }

  function choose(run) {
    chosenRun = run;
    byId("clock-run").textContent = run ? describe(run) : "";
    for (const mark of byId("clock-rows").querySelectorAll(".bar, .swap")) {
      mark.classList.toggle("chosen", mark.run === run);
    }
  }

  function fillFinder() {
    const finder = byId("clock-find");
    const tests = [() => true];
    const option = (label, test) => new Option(label, tests.push(test) - 1);
    finder.add(new Option("All runs", ""));
    const special = {
      "Critical chain": (run) => run.critical,
      "Past their typed end": (run) => run.over,
      "For late orders": (run) => late.has(run.order),
    };
    for (const [label, test] of Object.entries(special)) {
      if (runs.some(test)) finder.add(option(label, test));
    }
    const kinds = { machine: "Machines", order: "Orders", product: "Products", mold: "Molds" };
    for (const [kind, label] of Object.entries(kinds)) {
      const used = [...new Set(runs.map((run) => run[kind]))].filter((one) => one >= 0);
      const named = (one) => option(plan.names[kind][one], (run) => run[kind] === one);
      const group = element("optgroup", "", used.sort((a, b) => a - b).map(named));
      group.label = label;
      if (used.length) finder.append(group);
    }
    finder.addEventListener("change", () => {
      isWanted = tests[Number(finder.value)];
      const found = runs.filter(isWanted);
      const soonest = found.reduce((least, run) => Math.min(least, begins(run)), Infinity);
      show(!found.length || found.some(isInView) ? shown.first : Math.floor(soonest / DAY));
    });
  }

  // As long a stretch as leaves the runs wide enough to see, up to the limit that is missed.
  function showFirstView(spans) {
    const busiest = machines.reduce((most, machine) => Math.max(most, machine.runs.length), 1);
    const roomFor = (plan.days * width()) / (busiest * PIXELS_PER_RUN);
    const days = spans.findLast(([, length]) => length <= roomFor)?.[1] ?? spans[0][1];
    const soonest = runs.reduce((least, run) => Math.min(least, begins(run)), plan.days * DAY);
    const beforeMiss = Math.ceil(plan.missed[0] / DAY) - Math.ceil(0.7 * days);
    show(plan.missed.length ? beforeMiss : Math.floor(soonest / DAY), days);
  }

  const spans = [...SPANS.filter(([, days]) => days < plan.days), ["Whole plan", plan.days]];
  const listen = (id, type, listener) => byId(id).addEventListener(type, listener);
  for (const [label, days] of spans) byId("clock-span").add(new Option(label, days));
  listen("clock-span", "change", ({ target }) => {
    const isFollowed = chosenRun && isInView(chosenRun);
    show(isFollowed ? Math.floor(begins(chosenRun) / DAY) : shown.first, Number(target.value));
  });
  listen("clock-earlier", "click", () => show(shown.first - shown.days));
  listen("clock-later", "click", () => show(shown.first + shown.days));
  listen("clock-rows", "click", ({ target }) => choose(target.closest(".bar, .swap")?.run));
  listen("clock-rows", "pointerover", ({ target }) => {
    const mark = target.closest(".bar, .swap");
    if (mark) mark.title = describe(mark.run);
  });
  for (const type of ["beforeprint", "afterprint"]) {
    window.addEventListener(type, () => {
      leastRows = type === "beforeprint" ? PRINTED_ROWS : 0;
      draw();
    });
  }
  onNewWidth(draw);
  fillFinder();
  showFirstView(spans);
}
