// Swagger UI, from our own static files, in the system's light or dark setting.

const apiDocs = document.getElementById("api-docs");
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const followScheme = () => document.documentElement.classList.toggle("dark-mode", prefersDark.matches);
prefersDark.addEventListener("change", followScheme);
followScheme();

const FIRST = ["search", "lookup", "xpath", "similar", "documents", "thesauri", "concepts", "terms"];
const rank = (tag) => (FIRST.includes(tag) ? FIRST.indexOf(tag) : FIRST.length);

// Its markup is that of a whole page, and here it is a part of ours.
new MutationObserver(() => {
  for (const main of apiDocs.querySelectorAll("main")) Object.assign(main, { role: "region", ariaLabel: "Routes" });
  for (const select of apiDocs.querySelectorAll("[data-param-name] select")) {
    select.ariaLabel = select.closest("[data-param-name]").dataset.paramName;
  }
  for (const heading of apiDocs.querySelectorAll("h3, h4, h5")) heading.ariaLevel = heading.tagName === "H3" ? 2 : 3;
  for (const example of apiDocs.querySelectorAll("pre")) example.tabIndex = 0;
}).observe(apiDocs, { childList: true, subtree: true });

SwaggerUIBundle({
  domNode: apiDocs,
  url: apiDocs.dataset.schema,
  syntaxHighlight: false,
  tagsSorter: (one, other) => rank(one) - rank(other) || one.localeCompare(other),
  validatorUrl: null,
  defaultModelsExpandDepth: -1,
  requestInterceptor(request) {
    if (!["GET", undefined].includes(request.method)) request.headers["X-CSRFToken"] = apiDocs.dataset.csrf;
    return request;
  },
});
