// The page: keeps the problem, asks the server as it changes, and opens and saves files.

import { Form, element } from "/form.js";

const PAUSE = 150; // milliseconds after the last key, before the server is asked
const TABLES = /\.(csv|tsv|txt|xlsx|xlsm)$/i;

const byId = (id) => document.getElementById(id);
const page = { problem: {}, tables: {}, forms: {}, mode: "design", name: "", edited: false, changed, pickTable, template };
const form = new Form(byId("fields"), page);
const drafts = new Map(); // what was typed for each kind, so that a look at another loses nothing

class Refusal extends Error {
  constructor(faults) {
    super();
    this.faults = faults;
  }
}

async function post(route, body, signal) {
  const response = await fetch(`/page/${route}`, { method: "POST", body: JSON.stringify(body), signal });
  if (!response.ok) throw new Refusal((await response.json()).faults);
  return response;
}

const ask = async (...request) => (await post(...request)).json();
const sent = () => ({ problem: page.problem, tables: page.tables, mode: page.mode, units: byId("units").value || null });
const faultsOf = (error) => error.faults ?? [{ key: "", cause: "The server does not answer. Run jointopt serve again; what you typed is still here." }];
const faultList = (faults) => element("ul", {}, faults.map(({ key, cause }) => element("li", {}, key ? `${key}: ${cause}` : cause)));

/** One line of requests. A new one ends the one before, so a late answer never replaces a newer one. */
class Latest {
  cancel() {
    this.controller?.abort();
  }

  async run(work, show, fail) {
    this.cancel();
    const { signal } = (this.controller = new AbortController());
    try {
      const answer = await work(signal);
      if (!signal.aborted) show(answer);
    } catch (error) {
      if (!signal.aborted) fail(faultsOf(error));
    }
  }
}
const [answers, comparisons, loads] = [new Latest(), new Latest(), new Latest()];

function setStatus(state, text) {
  Object.assign(byId("status"), { className: state, textContent: text });
  byId("answer").classList.toggle("busy", state === "working");
  byId("answer").setAttribute("aria-busy", state === "working");
}

function showProblems(heading, faults) {
  byId("faults").replaceChildren(...(faults.length ? [element("strong", {}, heading), faultList(faults)] : []));
  if (faults.length) setStatus("error", `${heading} ${faults[0].key}`);
}

function showAnswer({ status, html, design }) {
  const opened = [...byId("result").querySelectorAll("details")].map((details) => details.open);
  byId("result").innerHTML = html; // the server's templates escape every user's text
  byId("result").querySelectorAll("details").forEach((details, index) => (details.open = opened[index] ?? false));
  byId("answer").classList.remove("stale");
  showProblems("", []);
  form.showFaults([]);
  form.showDesign(design);
  setStatus(status, `${status.toUpperCase()}: ${byId("result").querySelector(".headline")?.textContent ?? "no design passes"}`);
}

function showFaults(faults) {
  byId("answer").classList.add("stale");
  byId("result").querySelectorAll(".verdict, .warning").forEach((old) => old.remove());
  showProblems("There is no answer until this is mended:", faults);
  form.showFaults(faults);
  form.showDesign({});
}

let pause;
function refresh(delay = 0) {
  answers.cancel();
  comparisons.cancel();
  byId("comparison").replaceChildren();
  setStatus("working", "Working…");
  clearTimeout(pause);
  pause = setTimeout(() => answers.run((signal) => ask("answer", sent(), signal), showAnswer, showFaults), delay);
}

function changed() {
  page.edited = true;
  refresh(PAUSE);
}

/** For the problem, and for any problems within it. */
async function fetchForms(value) {
  if (value === null || typeof value !== "object") return;
  if (page.kinds.includes(value.kind)) page.forms[value.kind] ??= await ask("fields", { kind: value.kind });
  for (const entry of Object.values(value)) await fetchForms(entry);
}

async function template(kind) {
  const { problem } = await ask("template", { kind });
  await fetchForms(problem);
  return problem;
}

function show(opened) {
  if (page.edited) drafts.set(page.problem.kind, { problem: page.problem, mode: page.mode, name: page.name, edited: true });
  Object.assign(page, { name: "", edited: false }, opened);
  const { kind, rules } = page.problem;
  const sets = page.forms[kind].rule_sets;
  const unknown = rules && !sets.some(({ name }) => name === rules) ? [{ name: rules, title: String(rules) }] : [];
  const options = [...sets, ...unknown].map(({ name, title }) => new Option(title[0].toUpperCase() + title.slice(1), name));
  byId("rules").replaceChildren(...options);
  Object.assign(byId("rules"), { value: rules ?? sets[0].name, disabled: options.length < 2 });
  byId("kind").value = kind;
  byId("mode").value = page.mode;
  byId("result").replaceChildren();
  form.design = {};
  form.draw();
  refresh();
}

function load(work) {
  answers.cancel();
  clearTimeout(pause);
  setStatus("working", "Working…");
  const withForms = async (signal) => {
    const opened = await work(signal);
    await fetchForms(opened.problem);
    return opened;
  };
  return loads.run(withForms, show, (faults) => showProblems("That could not be opened:", faults));
}

function loadTemplate(kind, rules) {
  return load((signal) => ask("template", { kind, rules }, signal));
}

const base64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result.split(",")[1] ?? ""), onerror: reject });
    reader.readAsDataURL(file);
  });

let tableFor = null;
function pickTable(path, field) {
  tableFor = { path, field };
  byId("files").click();
}

/** A table goes to the key that asked for it, or that names it, or else to the problem's first key that takes one. */
async function openFiles(files) {
  const [tables, [problem]] = [files.filter((file) => TABLES.test(file.name)), files.filter((file) => !TABLES.test(file.name))];
  if (problem && !tableFor) {
    const named = JSON.stringify(page.problem);
    page.tables = Object.fromEntries(Object.entries(page.tables).filter(([name]) => named.includes(name)));
  }
  for (const file of tables) page.tables[file.name] = await base64(file);
  if (problem && !tableFor) {
    const request = { name: problem.name, content: await base64(problem) };
    return load(async (signal) => ({ ...(await ask("open", request, signal)), name: problem.name.replace(/\.\w+$/, ""), edited: true }));
  }
  const name = tables[0]?.name;
  const field = tableFor?.field ?? page.forms[page.problem.kind].fields.find((each) => each.takes_table);
  if (name && !tableFor && JSON.stringify(page.problem).includes(name)) return refresh();
  if (!name || !field) return showProblems("That could not be opened:", [{ key: files[0].name, cause: "open a CSV or Excel file with the Table button of the key that it is for" }]);
  const hasKeys = field.shapes.some((shape) => shape.fields?.some(({ key }) => key === "table"));
  form.set(tableFor?.path ?? [field.key], hasKeys ? { table: name } : name);
  form.draw();
}

async function save(ending) {
  try {
    const link = element("a", { download: `${page.name || page.problem.kind}.${ending}` });
    link.href = URL.createObjectURL(await (await post(`save/${ending}`, sent())).blob());
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  } catch (error) {
    showProblems("That could not be saved:", faultsOf(error));
  }
}

function compare(route) {
  const panel = byId("comparison");
  const showTable = ({ html, changes }) => {
    panel.innerHTML = html;
    for (const use of panel.querySelectorAll("[data-use]")) {
      use.addEventListener("click", () => {
        for (const [key, value] of Object.entries(changes[use.dataset.use])) form.set([key], value);
        form.draw();
        byId("answer").focus();
      });
    }
  };
  panel.replaceChildren(element("p", {}, "Working…"));
  comparisons.run((signal) => ask(route, sent(), signal), showTable, (faults) => panel.replaceChildren(faultList(faults)));
}

byId("problem").addEventListener("submit", (event) => event.preventDefault());
byId("kind").addEventListener("change", ({ target: { value } }) => (drafts.has(value) ? load(async () => drafts.get(value)) : loadTemplate(value)));
byId("rules").addEventListener("change", ({ target: { value } }) => (page.edited ? form.set(["rules"], value) : loadTemplate(page.problem.kind, value)));
byId("mode").addEventListener("change", ({ target: { value } }) => {
  page.mode = value;
  if (value === "check" && Object.keys(form.design).length) page.problem.design = structuredClone(form.design);
  form.draw();
  changed();
});
byId("units").addEventListener("change", () => refresh());
byId("restart").addEventListener("click", () => {
  if (page.edited && !confirm("Drop what you have typed for this joint?")) return;
  page.edited = false;
  drafts.delete(page.problem.kind);
  loadTemplate(page.problem.kind, byId("rules").disabled ? undefined : byId("rules").value);
});
byId("open").addEventListener("click", () => {
  tableFor = null;
  byId("files").click();
});
byId("files").addEventListener("change", async ({ target }) => {
  if (target.files.length) await openFiles([...target.files]);
  target.value = "";
  tableFor = null;
});
for (const each of document.querySelectorAll("[data-save]")) each.addEventListener("click", () => save(each.dataset.save));
for (const each of document.querySelectorAll("[data-compare]")) each.addEventListener("click", () => compare(each.dataset.compare));

load(async () => {
  const start = await (await fetch("/page/start")).json();
  page.kinds = start.kinds;
  byId("kind").replaceChildren(...start.kinds.map((kind) => new Option(kind[0].toUpperCase() + kind.slice(1).replace("-", " "), kind)));
  return { ...start, edited: Boolean(start.name) };
});
