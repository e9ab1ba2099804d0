// Steps from mark to mark on this page, and on to the next page that has one.

const steps = document.querySelector(".steps");
const marks = [...document.querySelectorAll(".reading > .document mark:not(.continued)")];
const BACKWARDS = "dodi:backwards";
let at = -1;

function go(place) {
  marks[at]?.classList.remove("current");
  const mark = marks[(at = place)];
  mark.classList.add("current");
  for (let fold = mark; (fold = fold.parentElement.closest("details")); ) fold.open = true;
  const status = steps.querySelector("[role=status]");
  status.textContent = status.dataset.words.replace("PLACE", at + 1).replace("COUNT", marks.length);
  for (const link of steps.querySelectorAll("[data-step]")) {
    link.href = link.dataset.beyond || "#";
    link.ariaDisabled = marks[at + Number(link.dataset.step)] || link.dataset.beyond ? null : "true";
  }
  return mark;
}

if (steps && marks.length) {
  const found = marks.findIndex((mark) => mark.closest(".found"));
  const first = go(sessionStorage.getItem(BACKWARDS) ? marks.length - 1 : Math.max(found, 0));
  sessionStorage.removeItem(BACKWARDS);
  // A page that was turned to, and not sent to by a match, opens at its top.
  if (found >= 0) addEventListener("load", () => first.scrollIntoView({ block: "center" }));
  steps.addEventListener("click", (event) => {
    const link = event.target.closest("[data-step]");
    if (!link) return;
    const place = at + Number(link.dataset.step);
    if (marks[place] || !link.dataset.beyond) event.preventDefault();
    else if (place < 0) sessionStorage.setItem(BACKWARDS, "yes");
    if (marks[place]) go(place).scrollIntoView({ block: "center" });
  });
}
