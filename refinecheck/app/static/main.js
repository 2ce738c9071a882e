// The page's state. The files and the corrections live here, and go with every question.

import { showAnswer, showDownloads, showReport } from "./answer.js";
import { button, byId, el, fill, words } from "./controls.js";
import { Job } from "./job.js";
import { showOptions } from "./options.js";
import { forgetOpenSheets, openSheet, sheetOf, showSheets } from "./sheets.js";
import { freezeUntilFirst, offerPlant, onBreakdown, onRepair, showBreakdowns } from "./what_if.js";

let files = [];
let form = null;
let plant = null;
let breakdowns = [];
let view = "audit";
const jobs = { audit: null, repair: null };

const shownJob = () => (view === "repair" ? jobs.repair : jobs.audit);
const runningJob = () => [shownJob(), jobs.audit, jobs.repair].find((job) => job?.isRunning);

function discard(...kinds) {
  for (const kind of kinds) {
    jobs[kind]?.discard();
    jobs[kind] = null;
  }
}

function check() {
  discard("audit", "repair");
  const job = (jobs.audit = new Job(files, { form, breakdowns }, (kind, value) => {
    if (kind === "form") form = value;
    if (kind === "plant") plant = value;
    if (kind === "problems" && !job.plant) plant = null;
    if (kind === "form" || kind === "plant") showForms();
    if (kind === "answer" && view !== "repair") view = "audit";
    if (kind === "problems" && !job.plant && view === "audit" && form?.sheets.length) view = "sheets";
    show();
  }));
  if (view === "repair") view = "audit";
  show();
  scrollTo(0, 0);
}

// An answer about other inputs than those on the page must not stay there. The problems
// stay, to be worked through.
function changed() {
  if (jobs.audit?.problems.length) jobs.audit.discard();
  else discard("audit");
  discard("repair");
  if (view === "repair") view = "audit";
  show();
}

function showForms() {
  showSheets(form, changed, check);
  showOptions(form, plant, files, changed);
}

function show() {
  byId("welcome").hidden = files.length > 0;
  byId("desk").hidden = byId("file-buttons").hidden = !files.length;
  for (const tab of document.querySelectorAll("[data-view]")) {
    tab.ariaCurrent = String(tab.dataset.view === view);
    tab.hidden = tab.dataset.view === "repair" && !jobs.repair;
  }
  for (const id of ["sheets", "options"]) byId(id).hidden = view !== id;
  byId("report").hidden = !(view in jobs);
  byId("unchecked").hidden = jobs.audit?.isCancelled === false;
  offerPlant(plant);
  if (breakdowns.length) byId("breakdown").hidden = false;
  showBreakdowns(breakdowns, (gone) => setBreakdowns(breakdowns.filter((row) => row !== gone)));
  showAnswer(shownJob(), { check, forProblem });
  showDownloads(shownJob());
  showReport(shownJob());
  showProgress();
}

function showProgress() {
  const job = runningJob();
  byId("progress").hidden = !job;
  if (!job) return;
  if (byId("stage").textContent !== job.stage) byId("stage").textContent = job.stage;
  byId("elapsed").textContent = `${Math.floor((Date.now() - job.startedAt) / 1000)} s`;
}

function forProblem(problem) {
  const sheet = sheetOf(form, problem);
  if (!sheet) return null;
  return button("Show the sheet", () => {
    view = "sheets";
    show();
    openSheet(sheet)?.scrollIntoView();
  });
}

function setBreakdowns(rows) {
  breakdowns = rows;
  freezeUntilFirst(rows);
  check();
}

// Files under the same names are newer versions, and keep the corrections.
async function take(given, isAdded) {
  if (!given.length) return;
  const taken = await Promise.all([...given].map(copied));
  const isSame = (a, b) => a.name.toLowerCase() === b.name.toLowerCase();
  const isProfile = (file) => /\.toml$/i.test(file.name);
  const isKept = isAdded || taken.every((a) => isProfile(a) || files.some((b) => isSame(a, b)));
  const isReplaced = (old) => taken.some((a) => isSame(a, old) || (isProfile(a) && isProfile(old)));
  if (!isKept) breakdowns = [];
  setFiles([...files.filter((old) => isKept && !isReplaced(old)), ...taken],
    isKept && !taken.some(isProfile));
}

// A browser refuses to send a file that Excel has saved since it was chosen.
async function copied(file) {
  if (file.size > words.most_bytes) return file;
  return file.arrayBuffer().then((bytes) => new File([bytes], file.name), () => new File([], file.name));
}

function setFiles(chosen, keepsCorrections) {
  files = chosen;
  form = keepsCorrections && form && files.length ? { ...form, is_current: false } : null;
  plant = null;
  view = "audit";
  if (!form) forgetOpenSheets();
  if (!files.length) breakdowns = [];
  const remove = (gone) => () => setFiles(files.filter((f) => f !== gone), !/\.toml$/i.test(gone.name));
  const item = (file) =>
    el("li", {}, file.name, button("×", remove(file), { ariaLabel: `Remove ${file.name}` }));
  fill(byId("files"), files.map(item));
  showForms();
  if (files.length) check();
  else changed();
}

for (const id of ["choose", "new-files", "add-files"]) {
  byId(id).onclick = () => {
    byId("picker").dataset.adds = id === "add-files" ? "yes" : "";
    byId("picker").click();
  };
}
byId("picker").onchange = async ({ target }) => {
  await take(target.files, Boolean(target.dataset.adds));
  target.value = "";
};
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") take(event.dataTransfer.files, false);
  });
}
for (const tab of document.querySelectorAll("[data-view]")) {
  tab.onclick = () => {
    view = tab.dataset.view;
    show();
  };
}
byId("check").onclick = check;
byId("cancel").onclick = () => {
  runningJob()?.discard();
  show();
};
onBreakdown((row) => setBreakdowns([...breakdowns, row]));
onRepair((repair) => {
  if (!jobs.audit || jobs.audit.problems.length) check();
  discard("repair");
  jobs.repair = new Job(files, { form, breakdowns, repair }, show);
  view = "repair";
  show();
  scrollTo(0, 0);
});
addEventListener("beforeunload", (event) => form?.is_stated && event.preventDefault());
addEventListener("pagehide", changed);
setInterval(showProgress, 500);
