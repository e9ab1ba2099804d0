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
  if (!busy || submitter.name === "download") return;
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

document.addEventListener("change", ({ target }) => {
  // A preview holds only for the file and the options that it was made with.
  if (target.form?.dataset.report) document.querySelector("[data-previewed]")?.closest("section").remove();
  if (!target.dataset.selectAll) return;
  for (const box of document.getElementsByName(target.dataset.selectAll)) box.checked = target.checked;
});

// Each selected proposal is accepted with the concept that is chosen in its own row.
document.getElementById("many")?.addEventListener("formdata", ({ formData }) => {
  for (const key of formData.getAll("selected")) {
    formData.set(`concept-${key}`, document.getElementById(`concept-${key}`)?.value ?? "");
  }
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
