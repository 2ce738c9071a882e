// The verdict with its late orders, or what stood in the way; and the downloads.

import { button, byId, el, fill, table } from "./controls.js";

const TONES = { executable: "good", undecided: "unsure" };
const DOWNLOADS = {
  plan: ["Repaired workbook", "the new plan"],
  workbook: ["Workbook", "for Excel, with the findings marked"],
  report: ["Report", "a page to send or print"],
  profile: ["Profile", "drop it with next week's files"],
  evidence: ["Evidence", "for refinecheck verify"],
};

// `actions` has `check`, and `forProblem`, which gives a problem's buttons.
export function showAnswer(job, actions) {
  const panel = byId("answer");
  const again = button("Check again", actions.check);
  const list = (problem) => el("li", {}, problem.text, " ", actions.forProblem(problem));
  const problems = job?.problems.length && el("ul", { className: "scrolls" }, job.problems.map(list));
  panel.className = job?.answer ? (TONES[job.answer.verdict] ?? "bad") : "unsure";
  if (job?.answer) fill(panel, answerParts(job.answer), problems || null);
  else if (job?.isRunning) fill(panel);
  else if (problems) fill(panel, el("h1", {}, "No verdict yet"), problems, again);
  else if (job) fill(panel, el("h1", {}, "Cancelled"), el("p", {}, "There is no verdict."), again);
  else fill(panel, el("h1", {}, "Not checked"), el("p", {}, "You have changed how it is read."), again);
}

function answerParts({ title, sentence, notes, figures = {}, orders }) {
  const figure = ([label, value]) => el("div", {}, el("dt", {}, label), el("dd", {}, value));
  return [
    el("h1", {}, title),
    orders?.sentence && el("p", { className: "lead", id: "effect" }, orders.sentence),
    sentence && el("p", { className: orders?.sentence ? "" : "lead" }, sentence),
    notes.map((note) => el("p", { className: "caution" }, note)),
    el("dl", {}, Object.entries(figures).map(figure)),
    orders?.rows.length ? orderTable(orders) : null,
  ];
}

function orderTable({ rows, sentence }) {
  const headings = ["Order", "Due", "Outlook", ...(sentence ? ["With no breakdown"] : [])];
  const cells = (row) => [row.order, row.due, row.outcome, row.before].slice(0, headings.length);
  const node = table(headings, rows.map(cells));
  for (const cell of node.querySelectorAll("td")) cell.dataset.heading = headings[cell.cellIndex];
  return node;
}

export function showDownloads(job) {
  const ready = Object.entries(DOWNLOADS).filter(([kind]) => job?.outputs.has(kind));
  const link = (kind, text) => el("a", { href: `${job.address}/${kind}?save`, download: "" }, text);
  const item = ([kind, [text, use]]) =>
    el("li", {}, link(kind, text), " ", el("span", { className: "quiet" }, use));
  const remark = (text) => el("li", { className: "caution" }, text);
  fill(byId("downloads").querySelector("ul"), ready.map(item), (job?.remarks ?? []).map(remark));
  byId("downloads").hidden = !ready.length;
}

export function showReport(job) {
  const home = byId("report");
  const address = job?.outputs.has("report") ? `${job.address}/report` : null;
  if (!address) {
    fill(home, el("p", { className: "quiet" }, "The report comes with the verdict."));
  } else if (home.querySelector("iframe")?.getAttribute("src") !== address) {
    const alone = el("a", { href: address, target: "_blank" }, "Open the report in its own tab");
    fill(home, el("iframe", { src: address, title: "Report" }), el("p", {}, alone));
  }
}
