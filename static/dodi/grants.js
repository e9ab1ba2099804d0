// Shows what the grants on the form would give, as they are changed and before they are saved.
(() => {
  const panel = document.querySelector("[data-preview]");
  if (!panel) return;
  const form = panel.closest("form");
  let timer;
  let latest = 0;

  async function refresh() {
    const turn = ++latest;
    const response = await fetch(panel.dataset.preview, { method: "POST", body: new FormData(form) }).catch(() => null);
    const html = response?.ok && !response.redirected && (await response.text());
    if (turn !== latest) return;
    if (html) panel.innerHTML = html;
    else panel.textContent = panel.dataset.failure;
    panel.removeAttribute("aria-busy");
  }

  function schedule() {
    panel.setAttribute("aria-busy", "true");
    clearTimeout(timer);
    timer = setTimeout(refresh, 400);
  }

  // The admin's autocomplete tells only jQuery of a change.
  django.jQuery(form).on("input change", schedule);
  document.addEventListener("formset:removed", schedule);
  if (document.querySelector(".errornote")) schedule();
})();
