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
  const update = () => {
    for (const field of fields.querySelectorAll("[data-kinds]")) {
      field.hidden = !field.dataset.kinds.split(" ").includes(chooser.value);
      for (const input of field.querySelectorAll("[name]")) input.disabled = field.hidden;
    }
  };
  chooser.addEventListener("change", update);
  update();
}

htmx.onLoad((root) => {
  root.querySelectorAll("select[data-search], select[multiple]").forEach((select) => select.tomselect || makePicker(select));
  root.querySelectorAll("[data-kind-field]").forEach(followKind);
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

// An address that names a folded section opens it, and paper shows them all.
document.getElementById(location.hash.slice(1))?.closest("details")?.setAttribute("open", "");
window.addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open])");
  folded.forEach((section) => (section.open = true));
  window.addEventListener("afterprint", () => folded.forEach((section) => (section.open = false)), { once: true });
});

// A double click posts once.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || event.defaultPrevented) return;
  if (Date.now() - (form.sentAt ?? 0) < 2000) event.preventDefault();
  else form.sentAt = Date.now();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.target.closest("input, textarea, select")) {
    event.preventDefault();
    document.getElementById("site-search")?.focus();
  }
});
