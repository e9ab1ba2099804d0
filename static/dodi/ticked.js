// Keeps the ticked parts of a document from page to page, in this browser.

const form = document.querySelector("#ticked");
const boxes = [...document.querySelectorAll("input[form=ticked]")];
const status = form.querySelector("[role=status]");
const KEY = `dodi:ticked:${form.action}`;
const read = () => new Set(JSON.parse(localStorage.getItem(KEY) ?? "[]"));

function show() {
  const ticked = read();
  for (const box of boxes) {
    box.checked = ticked.has(box.value);
    box.disabled = !box.checked && ticked.size >= Number(form.dataset.most);
  }
  status.textContent = ticked.size ? status.dataset.words.replace("COUNT", ticked.size) : "";
  form.classList.toggle("filled", ticked.size > 0);
}

document.addEventListener("change", ({ target }) => {
  if (!boxes.includes(target)) return;
  const ticked = read();
  ticked[target.checked ? "add" : "delete"](target.value);
  localStorage.setItem(KEY, JSON.stringify([...ticked]));
  show();
});
form.addEventListener("formdata", ({ formData }) => {
  formData.delete("part");
  for (const part of read()) formData.append("part", part);
});
form.addEventListener("reset", () => {
  localStorage.removeItem(KEY);
  show();
});
addEventListener("pageshow", show);
addEventListener("storage", show);
show();
