"use strict";

/** A searchable select. One that lists a fund's records follows the form's choice of fund. */
function makePicker(select) {
  const fund = select.hasAttribute("data-of-fund") ? select.form.elements.fund : null;
  const search = async (text) => {
    const query = new URLSearchParams({ q: text, fund: fund ? fund.value : "" });
    const reply = await fetch(`${select.dataset.search}?${query}`);
    return reply.ok ? (await reply.json()).choices : [];
  };
  const nothingFound = () =>
    Object.assign(document.createElement("div"), { className: "no-results", textContent: document.body.dataset.nothingFound });
  const picker = new TomSelect(select, {
    maxOptions: 200,
    refreshThrottle: 0,
    plugins: select.multiple ? { remove_button: { title: "" } } : {},
    load: select.dataset.search ? (text, done) => search(text).then(done, () => done()) : null,
    render: { no_results: nothingFound },
    onItemAdd() { this.setTextboxValue(""); },
  });
  select.setAttribute("aria-hidden", "true"); // The picker has taken its label, and stands in for it.
  fund?.addEventListener("change", async () => {
    picker.clear();
    picker.clearOptions();
    picker.addOptions(await search(""));
  });
}

/** Ask only for the fields of the chosen kind. Hidden ones are disabled, so they are not sent. */
function followKind(fields) {
  const chooser = fields.closest("form").elements[fields.dataset.kindField];
  if (!chooser) return;
  const fixed = new Set(fields.querySelectorAll("[name]:disabled"));
  const update = () => {
    for (const field of fields.querySelectorAll("[data-kinds]")) {
      field.hidden = !field.dataset.kinds.split(" ").includes(chooser.value);
      for (const input of field.querySelectorAll("[name]")) input.disabled = field.hidden || fixed.has(input);
    }
  };
  chooser.addEventListener("change", update);
  update();
}

/** A date is typed, or chosen in the browser's own calendar: by its button, or by F4 as in 1C. */
function offerCalendar(input) {
  const box = Object.assign(document.createElement("span"), { className: "day" });
  const calendar = Object.assign(document.createElement("input"), { type: "date" });
  const button = Object.assign(document.createElement("button"), { type: "button", tabIndex: -1, title: document.body.dataset.chooseDay });
  const open = () => {
    calendar.value = input.value.split(".").reverse().join("-").match(/^\d{4}-\d\d-\d\d$/) ?? "";
    calendar.showPicker();
  };
  button.addEventListener("click", open);
  input.addEventListener("keydown", (event) => event.key === "F4" && open());
  calendar.addEventListener("change", () => {
    input.value = calendar.value.split("-").reverse().join(".");
    input.focus();
  });
  input.replaceWith(box);
  box.append(input, calendar, button);
}

/** What a form of filters is set to, in words. */
function settingsOf(filters) {
  const shown = (field) => (field.selectedOptions ? [...field.selectedOptions].map((option) => option.text).join(", ") : field.value);
  const label = (field) => (field.closest(".filter, .field")?.querySelector("label") ?? field.labels[0])?.textContent ?? field.ariaLabel;
  return [...filters.elements]
    .filter((field) => field.name && field.value && field.type !== "hidden" && (field.type !== "checkbox" || field.checked))
    .map((field) => (field.type === "checkbox" ? label(field) : `${label(field)}: ${shown(field)}`))
    .join("; ");
}

htmx.onLoad((root) => {
  root.querySelectorAll(":not(.day) > [data-day]:enabled").forEach(offerCalendar);
  root.querySelectorAll("select[data-search], select[multiple]").forEach((select) => select.tomselect || makePicker(select));
  root.querySelectorAll("[data-kind-field]").forEach(followKind);
  const refused = root.querySelector("form[method=post] [name].is-invalid");
  if (refused?.tomselect) refused.tomselect.settings.openOnFocus = false; // Its list would cover the error.
  (refused?.tomselect?.control_input ?? refused)?.focus();
});

// A link that `opens` shows its page under its own row.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a.opens");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const row = link.closest("tr");
  const open = link.getAttribute("aria-expanded") === "true";
  link.setAttribute("aria-expanded", String(!open));
  if (open) return row.nextElementSibling.remove();
  const below = Object.assign(document.createElement("tr"), { className: "opened" });
  const cell = Object.assign(below.insertCell(), { colSpan: row.cells.length });
  row.after(below);
  htmx.ajax("GET", link.href, { target: cell, source: cell });
});

// An address that names a folded section opens it. Paper shows them all, and what the page is filtered by.
document.getElementById(location.hash.slice(1))?.closest("details")?.setAttribute("open", "");
window.addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open])");
  folded.forEach((section) => (section.open = true));
  for (const filters of document.querySelectorAll("form.filters")) {
    filters.after(Object.assign(document.createElement("p"), { className: "on-paper", textContent: settingsOf(filters) }));
  }
  const restore = () => {
    folded.forEach((section) => (section.open = false));
    document.querySelectorAll(".on-paper").forEach((note) => note.remove());
  };
  window.addEventListener("afterprint", restore, { once: true });
});

for (const button of document.querySelectorAll("[data-goes-back]")) {
  button.hidden = history.length < 2;
  button.addEventListener("click", () => history.back());
}

// A double click posts once.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || event.defaultPrevented) return;
  if (Date.now() - (form.sentAt ?? 0) < 2000) event.preventDefault();
  else form.sentAt = Date.now();
});

document.addEventListener("keydown", (event) => {
  const plain = !event.ctrlKey && !event.metaKey && !event.altKey;
  // In the Russian layout the key of the slash types a full stop.
  if (plain && (event.key === "/" || event.code === "Slash") && !event.target.closest("input, textarea, select")) {
    event.preventDefault();
    document.getElementById("site-search")?.select();
  } else if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && event.target.matches("input, textarea, select")) {
    event.preventDefault();
    event.target.form?.querySelector("button.btn-primary")?.click();
  }
});
