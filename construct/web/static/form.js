// The form for one kind of problem, built from the server's description of its fields.
import { $, capital, make } from "./shared.js";

const nameOf = (key) => capital(key.replaceAll("_", " ").replace(/\b[io]dc\b/, (word) => word.toUpperCase()));

function control(field, value, attributes) {
  const choices = [...new Set(["", ...field.options, value ?? ""])];
  const node = field.options.length
    ? make("select", attributes, ...choices.map((choice) => make("option", {}, choice)))
    : make("input", { autocomplete: "off", autocapitalize: "off", spellcheck: "false", ...attributes });
  node.value = value ?? "";
  return node;
}

function rowEditor(field, rows, changed) {
  const named = field.rows === "named" ? [{ key: "name", options: [], help: "" }] : [];
  const list = make("div");
  const cellsOf = (row) => [...row.querySelectorAll("[data-key]")].map((cell) => [cell.dataset.key, cell.value]);
  const report = () => changed([...list.children].map((row) => Object.fromEntries(cellsOf(row))));

  function add(values) {
    const cells = [...named, ...field.columns].map((column) =>
      make("label", { title: column.help }, nameOf(column.key || "value"),
        control(column, values[column.key], { "data-key": column.key, oninput: report })));
    const row = make("div", { class: "row" }, ...cells);
    const remove = () => { row.remove(); report(); };
    if (field.rows) row.append(make("button", { "aria-label": `Remove this row of ${field.key}`, onclick: remove }, "×"));
    list.append(row);
    return row;
  }

  (rows ?? (field.rows ? [] : [{}])).forEach(add);
  const more = () => add({}).querySelector("[data-key]").focus();
  return [list, ...(field.rows ? [make("button", { class: "add", onclick: more }, `Add to ${field.key}`)] : [])];
}

function fieldOf(field, value, edit) {
  const id = `field-${field.key}`;
  const example = field.columns.length ? ` For example: ${field.example}` : "";
  const help = make("p", { class: "help", id: `${id}-help` }, `${capital(field.help)}.${value ? "" : example}`);
  const error = make("p", { class: "error", id: `${id}-error`, role: "alert", hidden: "" });
  const describedBy = { "aria-describedby": `${id}-help ${id}-error` };
  if (field.columns.length) {
    const rows = rowEditor(field, value, (cells) => edit(field.key, cells));
    return make("fieldset", { class: "field", id, ...describedBy }, make("legend", {}, nameOf(field.key)), help, ...rows, error);
  }
  const input = control(field, value, {
    id, placeholder: field.example, ...describedBy, oninput: (event) => edit(field.key, event.target.value),
  });
  const label = make("label", { for: id }, nameOf(field.key), make("span", { class: "unit" }, field.unit));
  return make("div", { class: "field" }, label, input, error, help);
}

export function buildForm(kind, settings, values, edit) {
  const group = (fields) => fields.map((field) => fieldOf(field, values[field.key], edit));
  const folded = (title, fields) =>
    fields.length ? [make("details", {}, make("summary", {}, title), ...group(fields))] : [];
  const upFront = (field) => field.key in values || field.main;
  $("form").replaceChildren(
    make("h2", {}, nameOf(kind.name)),
    ...group(kind.fields.filter(upFront)),
    ...folded("More data", kind.fields.filter((field) => !upFront(field))),
    ...folded("Paper, style and title block", settings),
  );
}

// Shows an error beside its field. Says whether that is somewhere that can be seen.
export function markField(error) {
  for (const node of $("form").querySelectorAll(".error")) node.hidden = true;
  for (const node of $("form").querySelectorAll("[aria-invalid]")) node.removeAttribute("aria-invalid");
  const note = error && $(`field-${error.field}-error`);
  if (!note) return false;
  note.textContent = error.message.replace(/^line \d+: /, "").replace(`${error.field}: `, "");
  note.hidden = false;
  note.closest("details")?.setAttribute("open", "");
  $(`field-${error.field}`).setAttribute("aria-invalid", "true");
  return !$("form").hidden;
}

// Sets the crank's angle as if it had been typed.
export function typeAngle(key, degrees) {
  const input = key === "driver" ? $("field-driver").querySelector('[data-key="angle"]') : $(`field-${key}`);
  input.value = `${degrees} deg`;
  input.dispatchEvent(new Event("input"));
}
