"use strict";

// The editor saves each field as it is left, so a request that fails must not pass unseen.
document.addEventListener("htmx:afterRequest", (event) => {
  const failed = !event.detail.successful;
  event.target.classList.toggle("unsaved", failed);
  document.getElementById("rules-unsaved").hidden = !failed && !document.querySelector("#rules-editor .unsaved");
});

// Leaving the page waits for the field that was being saved.
let saving = 0;
let leaveFor = null;
document.addEventListener("htmx:beforeRequest", (event) => {
  saving += 1;
  event.detail.xhr.addEventListener("loadend", () =>
    setTimeout(() => {
      saving -= 1;
      if (!saving && leaveFor && document.getElementById("rules-unsaved").hidden) location.assign(leaveFor);
      if (!saving) leaveFor = null;
    }),
  );
});
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (!link || !saving || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  leaveFor = link.href;
});
