// Swagger UI, from our own static files, in the system's light or dark setting.

const apiDocs = document.getElementById("api-docs");
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const followScheme = () => document.documentElement.classList.toggle("dark-mode", prefersDark.matches);
prefersDark.addEventListener("change", followScheme);
followScheme();

SwaggerUIBundle({
  domNode: apiDocs,
  url: apiDocs.dataset.schema,
  deepLinking: true,
  validatorUrl: null,
  defaultModelsExpandDepth: -1,
  requestInterceptor(request) {
    if (!["GET", undefined].includes(request.method)) request.headers["X-CSRFToken"] = apiDocs.dataset.csrf;
    return request;
  },
});
