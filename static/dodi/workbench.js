// The forms of the thesaurus admin.

// One more row for a term or a note.
document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-add-row]")) return;
  const rows = target.closest("[data-rows]");
  const total = rows.querySelector(`[name="${rows.dataset.rows}-TOTAL_FORMS"]`);
  const template = rows.querySelector("template");
  template.insertAdjacentHTML("beforebegin", template.innerHTML.replaceAll("__prefix__", total.value++));
  template.previousElementSibling.querySelector(".text > :last-child").focus();
});

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  const { confirm: question, busy, report } = form.dataset;
  if (form.ariaBusy || (question && !confirm(question))) return event.preventDefault();
  if (!busy) return;
  const label = submitter.textContent;
  submitter.textContent = busy;
  form.ariaBusy = "true";
  if (!report) return;

  // Only the report is renewed, so that the chosen file is still there after a dry run.
  event.preventDefault();
  const shown = document.getElementById(report);
  try {
    const response = await fetch(location.href, { method: "POST", body: new FormData(form, submitter) });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const fresh = page.getElementById(report);
    shown.replaceChildren(...(fresh?.childNodes ?? [page.title || response.statusText]));
  } catch (error) {
    shown.textContent = error.message;
  }
  // An error may name an option, such as "repair".
  if (shown.querySelector(".errornote")) form.querySelector("details")?.setAttribute("open", "");
  submitter.textContent = label;
  form.ariaBusy = null;
  shown.scrollIntoView({ block: "nearest" });
});

// The admin leaves its search box, and what replaces an autocomplete's <select>, without a name.
const searchBox = document.getElementById("searchbar");
if (searchBox) searchBox.ariaLabel = searchBox.labels[0].querySelector("img").alt;

window.django?.jQuery?.(($) => {
  for (const select of document.querySelectorAll("select.admin-autocomplete")) {
    const [label] = select.labels;
    const widget = select.nextElementSibling;
    for (const part of widget.querySelectorAll("[role=combobox], [role=textbox], input")) {
      part.removeAttribute("aria-labelledby");
      part.ariaLabel = label.textContent;
    }
    label.addEventListener("click", (event) => {
      event.preventDefault();
      $(select).select2("open");
    });
  }
  $(document).on("select2:open", () => {
    document.querySelector(".select2-dropdown .select2-search__field")?.focus();
  });
});
