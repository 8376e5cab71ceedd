"use strict";

const api = document.getElementById("api");
const words = new Map(Object.entries(JSON.parse(api.dataset.words)));

/** Swagger UI's own words, but not the samples and replies that it shows. */
function translate() {
  const texts = document.createTreeWalker(api, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const text = texts.currentNode;
    if (words.has(text.data.trim()) && !text.parentElement.closest("pre, textarea")) text.data = words.get(text.data.trim());
  }
  for (const input of api.querySelectorAll("[placeholder]")) input.placeholder = words.get(input.placeholder) ?? input.placeholder;
}

if (words.size) new MutationObserver(translate).observe(api, { childList: true, characterData: true, subtree: true });

SwaggerUIBundle({
  url: api.dataset.schema,
  domNode: api,
  docExpansion: "none",
  defaultModelsExpandDepth: -1,
  filter: true,
  validatorUrl: null,
});
