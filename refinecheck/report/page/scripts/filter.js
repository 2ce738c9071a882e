// Filtering by machine, product or order: what is chosen, and whatever shares work with it.

const KINDS = ["machine", "product", "order"];
const chosen = { machine: null, product: null, order: null };

// Which machine has which job on each day; without a schedule, which machine may take it.
const workByDay = data.days.map((entry, index) =>
  (entry.allocations ?? entry.routes ?? []).map(([machine, job]) => ({
    ...jobOf(entry, job),
    machine,
    day: index + 1,
  })),
);
const allWork = workByDay.flat();
const productOfOrder = new Map(data.orders.map((row) => [row.order, row.product]));

// Accessory work has no order, and makes a part for the product that is its `owner`.
function jobOf(entry, position) {
  const [product, order, owner] = entry.jobs[position];
  return { product, order, owner };
}

const chosenKinds = () => KINDS.filter((kind) => chosen[kind] !== null);

function involves(work, kind, position) {
  return work[kind] === position || (kind === "product" && work.owner === position);
}

// A kind that the thing does not have, such as the machine of stranded work, excludes nothing.
function matches(thing) {
  return chosenKinds().every((kind) => !(kind in thing) || involves(thing, kind, chosen[kind]));
}

// A test for the machines, products or orders to show.
function shown(kind, work) {
  if (chosen[kind] !== null) return (position) => position === chosen[kind];
  if (!chosenKinds().length) return () => true;
  const related = new Set(work.map((one) => one[kind === "product" ? "owner" : kind]));
  return (position) => related.has(position);
}

function findingMatches(finding) {
  const products = [...finding.product, ...finding.order.map((one) => productOfOrder.get(one))];
  const named = { ...finding, product: products };
  const subjects = KINDS.filter((kind) => finding[kind].length);
  const isSubject = (work, kind) => finding[kind].some((one) => involves(work, kind, one));
  const work = finding.days.length ? finding.days.flatMap((day) => workByDay[day - 1]) : allWork;
  return chosenKinds().every((kind) =>
    named[kind].length
      ? named[kind].includes(chosen[kind])
      : work.some((one) => matches(one) && subjects.every((subject) => isSubject(one, subject))),
  );
}

function filterFindings() {
  if (!data.findings.length) return;
  data.findings.forEach((finding, position) => {
    byId(`finding-${position}`).hidden = chosenKinds().length > 0 && !findingMatches(finding);
  });
  for (const group of document.querySelectorAll(".group")) {
    group.hidden = !group.querySelector(".finding:not([hidden])");
    fold(group.querySelector("ul"));
  }
  byId("no-findings").hidden = Boolean(document.querySelector(".group:not([hidden])"));
}

function filterSentence() {
  const parts = chosenKinds().map((kind) => `${kind} ${names[kind][chosen[kind]]}`);
  return parts.length ? `Showing only what concerns ${parts.join(" and ")}.` : "";
}

function readFilters() {
  for (const kind of KINDS) {
    const { value } = byId(`filter-${kind}`);
    chosen[kind] = value === "" ? null : Number(value);
  }
  byId("filtered").textContent = filterSentence();
}

function fillFilters() {
  for (const kind of KINDS) {
    const select = byId(`filter-${kind}`);
    names[kind].forEach((name, position) => select.add(new Option(name, position)));
  }
}
