// The page's state is the problem's text. The address holds it, and every change is sent to be drawn.
import { checkAnswers, offerAnswers, typedAnswers } from "./check.js";
import { buildForm, markField, typeAngle } from "./form.js";
import { showGallery } from "./gallery.js";
import { checkPhoto, offerViews, showPhoto, takePhoto } from "./photo.js";
import { showQuestion } from "./question.js";
import { $, ask, base64, make, post, reporting, rich, showError } from "./shared.js";
import { openSketch } from "./sketch.js";
import { light, showSheet } from "./stage.js";

const STEP_MILLISECONDS = 2200;
const MAX_FILE = 200e3;
const catalogue = await (await fetch("/api/catalogue")).json();
const PIXELS_PER_MM = 3.7; // at which a view's lettering reads well on a phone
const phone = matchMedia("(max-width: 820px)");
const state = {
  text: "", drawn: null, edits: {}, changes: {}, page: 1, view: "", step: 0, sheet: null, tab: "data", error: null, line: null,
};
let version = 0; // counts changes to the text that did not come from the form
let built = -1; // the version that the form shows
let busy = false;
let again = false;
let player = null;

const practising = () => $("practice").checked;
// A shared page's key is left out of the address, once it has set its cookie.
const address = (text) => `/#problem=${encodeURIComponent(text.toWellFormed?.() ?? text)}${practising() ? "&practice=1" : ""}`;

function setText(text) {
  Object.assign(state, { text, edits: {}, changes: {}, step: 0 });
  version += 1;
  redraw();
}

function edit(key, cells) {
  state.edits[key] = cells;
  state.step = 0;
  redraw();
}

// Sets some of the file's keys from outside the form.
function set(changes) {
  Object.assign(state, { changes: { ...state.changes, ...changes }, step: 0 });
  redraw();
}

function viewing() {
  const screen = [innerWidth, 0.4 * innerHeight].map((pixels) => Math.max(pixels / PIXELS_PER_MM, 60));
  return { page: state.page, step: state.step, practice: practising(), ...(phone.matches ? { screen, view: state.view } : {}) };
}

// One request at a time. Whatever changes meanwhile goes in the next.
async function redraw() {
  again = true;
  if (busy) return;
  busy = true;
  document.body.ariaBusy = "true";
  while (again) {
    again = false;
    const [sent, { edits, changes }] = [version, state];
    Object.assign(state, { edits: {}, changes: {} });
    try {
      const reply = await ask("draw", { text: state.text, edits, changes, ...viewing() });
      if (Object.keys(changes).length) built = -1;
      if (sent === version) take(reply);
    } catch (error) {
      if (sent === version) Object.assign(state, { edits: { ...edits, ...state.edits }, changes: { ...changes, ...state.changes } });
      showError(error.message);
    }
  }
  busy = false;
  document.body.ariaBusy = "false";
}

function take(reply) {
  state.text = reply.text;
  if ($("text").value !== reply.text) $("text").value = reply.text;
  if (`/${location.search}${location.hash}` !== address(reply.text)) history.replaceState(null, "", address(reply.text));
  if (reply.values && built !== version) {
    buildForm(catalogue.kinds.find(({ name }) => name === reply.kind), catalogue.settings, reply.values, edit);
    built = version;
  }
  if (reply.values) $("paper").value = catalogue.papers.find((name) => name.toLowerCase() === reply.values.paper?.toLowerCase()) ?? "";
  state.error = reply.error;
  placeError();
  $("stage").classList.toggle("stale", Boolean(reply.error));
  if (!reply.sheet) return $("asked").replaceChildren();
  state.sheet = reply.sheet;
  if (!again) Object.assign(state, { page: reply.sheet.page, view: reply.sheet.view ?? state.view });
  if (state.drawn !== address(reply.text)) describe(reply.sheet);
  state.drawn = address(reply.text);
  showQuestion(reply.sheet, (find) => set({ find }));
  present();
}

function placeError() {
  const field = markField(state.error);
  // A sketch that is not finished is no error.
  const unfinished = state.tab === "sketch" && $("sketch-status").className !== "ready";
  showError(unfinished ? null : state.error?.message);
  $("error").onclick = () => {
    if (field) showTab(tabs[0]);
    field?.scrollIntoView({ block: "center" });
  };
}

function pageButtons({ page, pages }, choose) {
  const focused = $("pages").contains(document.activeElement);
  $("pages").replaceChildren(...Array.from({ length: pages > 1 ? pages : 0 }, (_, n) =>
    make("button", { "aria-label": `Page ${n + 1}`, "aria-pressed": n + 1 === page, onclick: () => choose(n + 1) }, n + 1)));
  if (focused) $("pages").children[page - 1]?.focus();
}

function turnTo(page) {
  Object.assign(state, { page, step: 0 });
  redraw();
}

function present() {
  const { sheet, step } = state;
  if (!sheet || (state.tab === "photo" && showPhoto())) return;
  showSheet(sheet, practising() ? null : (name, side) => set({ labels: { [name]: { side } } }));
  $("view").value = sheet.view;
  light(state.line?.page === sheet.page && state.line.ends);
  pageButtons(sheet, turnTo);
  const total = sheet.steps.length;
  $("sentence").replaceChildren(...(step && step <= total
    ? [make("b", {}, `Step ${step} of ${total}`), ...rich(sheet.steps[step - 1])]
    : [practising() ? `${total} steps. Each hint shows one more.` : `${total} steps. Press Play to see them drawn.`]));
}

function pointAt(line) {
  state.line = line;
  if (line && line.page !== state.sheet.page) turnTo(line.page);
  else light(line?.ends);
}

function offer(select, options) {
  const kept = select.value;
  select.replaceChildren(...options.map(([value, words]) => make("option", { value }, words)));
  select.value = options.some(([value]) => value === kept) ? kept : options[0]?.[0];
}

function describe(sheet) {
  document.title = `${sheet.title} · construct`;
  $("warnings").replaceChildren(...sheet.warnings.map((warning) => make("li", {}, warning)));
  $("result-list").replaceChildren(...sheet.results.map(({ name, symbol, value, words, line }) => {
    const [on, off] = [() => pointAt(line), () => pointAt(null)];
    const live = line ? { tabindex: 0, onpointerenter: on, onfocus: on, onpointerleave: off, onblur: off } : {};
    return make("li", { "data-name": name, ...live }, make("span", {}, ...rich(symbol)), make("b", {}, value), make("small", {}, words));
  }));
  $("crank-box").hidden = !sheet.crank;
  if (sheet.crank && !again) {
    $("crank-value").value = `${Number(sheet.crank.degrees.toFixed(1))}°`;
    if (document.activeElement !== $("crank")) $("crank").value = ((sheet.crank.degrees % 360) + 360) % 360;
  }
  const figures = sheet.figures.map(({ name, title }) => [name, title]);
  offer($("view"), practising() ? figures.slice(0, 1) : figures);
  offer($("figure"), [["", "All views"], ...figures]);
  offerAnswers(sheet);
  offerViews(sheet);
}

function stepTo(step) {
  if (!state.sheet) return;
  state.step = Math.min(Math.max(step, 0), state.sheet.steps.length);
  if (step > state.step || !state.step) play(false);
  redraw();
}

function play(on) {
  clearInterval(player);
  player = on ? setInterval(() => stepTo(state.step + 1), STEP_MILLISECONDS) : null;
  $("play").textContent = on ? "Pause" : "Play";
  if (on) stepTo(state.step % (state.sheet?.steps.length ?? 1) + 1);
}

const tabs = [...$("tabs").children];

function showTab(chosen) {
  for (const tab of tabs) {
    tab.ariaSelected = String(tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    $(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
  }
  state.tab = chosen.getAttribute("aria-controls");
  document.body.dataset.tab = state.tab;
  $("sketcher").hidden = state.tab !== "sketch";
  placeError();
  present();
  sketchAgain();
}

function sketchAgain() {
  if (state.tab === "sketch") openSketch({ text: () => state.text, write: setText });
}

function practise() {
  document.body.classList.toggle("practice", practising());
  $("hint").hidden = !practising();
  state.step = 0;
}

function start(text) {
  state.page = 1;
  history.pushState(null, "", address(text));
  setText(text);
  sketchAgain();
}

async function download() {
  const format = $("format").value;
  let [blob, extension] = [new Blob([state.text]), "toml"];
  if (format !== "toml") {
    const marking = ["marked", "overlay"].includes(format) ? typedAnswers() : {};
    const response = await post("download", { text: state.text, format, view: marking.answers ? "" : $("figure").value, ...marking });
    [blob, extension] = [await response.blob(), response.headers.get("Content-Disposition").match(/\.(\w+)"/)[1]];
  }
  const stem = state.sheet?.title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu)?.join("-").slice(0, 60) ?? "problem";
  const link = make("a", { href: URL.createObjectURL(blob), download: `${stem}.${extension}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60e3);
}

async function mark(page) {
  const marked = await checkAnswers(state.text, page, practising());
  if (!marked) return;
  showSheet(marked);
  pageButtons(marked, reporting(mark));
}

function followAddress() {
  const entries = new URLSearchParams(location.hash.slice(1));
  const text = entries.get("problem");
  $("practice").checked = entries.has("practice");
  practise();
  if (entries.has("practice")) showTab($("tab-check"));
  setText(text ?? catalogue.examples.find(({ name }) => name === "four-bar").text);
  sketchAgain();
  return text !== null;
}

tabs.forEach((tab, n) => {
  tab.onclick = () => showTab(tab);
  tab.onkeydown = (event) => {
    const next = tabs.at((n + { ArrowLeft: -1, ArrowRight: 1 }[event.key]) % tabs.length);
    if (!["ArrowLeft", "ArrowRight"].includes(event.key)) return;
    next.focus();
    showTab(next);
  };
});
$("pick").onclick = () => showGallery(catalogue, start);
$("start-sketch").onclick = () => {
  $("gallery").close();
  showTab($("tab-sketch"));
  $("sketch-clear").click();
};
offer($("paper"), [["", "A3+"], ...catalogue.papers.map((name) => [name, name])]);
$("paper").onchange = () => set({ paper: $("paper").value });
$("view").onchange = () => {
  Object.assign(state, { view: $("view").value, step: 0 });
  redraw();
};
$("practice").onchange = () => {
  practise();
  redraw();
};
$("hint").onclick = () => stepTo(state.step + 1);
phone.onchange = redraw;
$("open").onclick = () => $("open-file").click();
$("open-file").onchange = reporting(async ({ target }) => {
  const [file] = target.files;
  if (file) start((await ask("open", { file: await base64(file, MAX_FILE) })).text);
  target.value = "";
});
$("download").onclick = reporting(download);
$("text").oninput = () => setText($("text").value);
$("crank").oninput = () => {
  $("crank-value").value = `${$("crank").value}°`;
  typeAngle(state.sheet.crank.key, $("crank").value);
};
$("play").onclick = () => play(!player);
$("step-on").onclick = () => stepTo(state.step + 1);
$("step-back").onclick = () => stepTo(state.step - 1);
$("step-all").onclick = () => stepTo(0);
$("check-form").onsubmit = (event) => {
  event.preventDefault();
  reporting(mark)(1);
};
$("photo-file").onchange = $("photo-camera").onchange = reporting(({ target }) => takePhoto(target, state.text));
$("photo-check").onclick = reporting(() => checkPhoto(state.text));
document.onkeydown = (event) => {
  const elsewhere = event.target.closest("input, select, textarea, dialog, [role=tab]");
  if (elsewhere || event.shiftKey || event.altKey || event.ctrlKey || event.metaKey) return;
  const step = { ArrowRight: state.step + 1, ArrowLeft: state.step - 1, Home: 1, End: 0, Escape: 0 }[event.key];
  if (step !== undefined) stepTo(step);
  else if (event.key === " " && event.target === $("stage")) play(!player);
  else return;
  event.preventDefault();
};
window.onpopstate = followAddress;

showTab(tabs[0]);
if (!followAddress()) showGallery(catalogue, start);
