// One question to the server, and all that has come back so far.

import { words } from "./controls.js";

const GONE = "refinecheck does not answer. Start refinecheck serve again, and use its new address.";

export class Job {
  stage = "Sending your files";
  startedAt = Date.now();
  isRunning = true;
  isCancelled = false;
  answer = null;
  problems = [];
  outputs = new Set();
  remarks = [];

  // `heard` is called with each event, until the job ends or is discarded.
  constructor(files, question, heard) {
    this.#follow(files, question, heard).catch((error) => {
      if (!this.isRunning) return;
      this.problems = [{ text: error instanceof TypeError ? GONE : error.message }];
      this.isRunning = false;
      heard("end");
    });
  }

  async #follow(files, question, heard) {
    if (files.reduce((sum, file) => sum + file.size, 0) > words.most_bytes) {
      throw new Error(words.too_much);
    }
    const body = new FormData();
    body.append("question", JSON.stringify(question));
    for (const file of files) body.append("file", file);
    this.address = `jobs/${(await asked("jobs", { method: "POST", body })).key}`;
    if (!this.isRunning) return this.discard();
    for (let seen = 0; this.isRunning; ) {
      for (const [kind, value] of await asked(`${this.address}?after=${seen}`)) {
        if (!this.isRunning) return;
        seen += 1;
        if (kind === "output") this.outputs.add(value);
        else if (kind === "remarks") this.remarks = [...new Set([...this.remarks, ...value])];
        else if (kind === "end") this.isRunning = false;
        else this[kind] = value;
        heard(kind, value);
      }
    }
  }

  discard() {
    this.isRunning = false;
    this.isCancelled = true;
    this.answer = null;
    this.outputs.clear();
    // A server that is gone has nothing left to discard.
    if (this.address) fetch(this.address, { method: "DELETE", keepalive: true }).catch(() => {});
  }
}

async function asked(address, init) {
  const response = await fetch(address, init);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}
