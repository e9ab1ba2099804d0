// Shows what the stylesheet in the admin's form would make of a document, without saving it.
document.addEventListener("click", async ({ target }) => {
  if (!target.matches("button[data-preview]")) return;
  const place = document.getElementById("preview");
  place.setAttribute("aria-busy", "true");
  try {
    const response = await fetch(target.dataset.preview, {
      method: "POST",
      body: new FormData(target.form),
      redirect: "error",
    });
    if (!response.ok) throw new Error(response.statusText);
    place.innerHTML = await response.text();
  } catch {
    place.textContent = target.dataset.failure;
  }
  place.removeAttribute("aria-busy");
  place.firstElementChild?.scrollIntoView({ block: "center" });
});
