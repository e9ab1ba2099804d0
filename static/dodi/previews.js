// Shows in place what a link within the document leads to: a reference, a note, a witness.

const reading = document.querySelector(".reading");
const box = document.querySelector("#preview");
const fetched = new Map();
let shownFor = null;
let timer;
let isTouch = false;

function linkOf(event) {
  const link = event.target.closest?.(".reading > .document a[href]:not(.note-sign)");
  return link?.pathname === location.pathname && /^#e\d+$/.test(link.hash) ? link : null;
}

async function contentOf(link) {
  const target = document.getElementById(link.hash.slice(1));
  if (target?.closest(".notes")) {
    const copy = target.cloneNode(true);
    for (const part of [copy, ...copy.querySelectorAll("[id]")]) part.removeAttribute("id");
    copy.querySelector(".note-sign")?.remove();
    return copy;
  }
  const url = reading.dataset.preview.replace(/0\/$/, `${link.hash.slice(2)}/`);
  if (!fetched.has(url)) {
    const response = await fetch(url).catch(() => null);
    if (!response?.ok) return null;
    fetched.set(url, await response.text());
  }
  const template = document.createElement("template");
  template.innerHTML = fetched.get(url);
  return template.content;
}

async function show(link) {
  clearTimeout(timer);
  shownFor = link;
  const content = await contentOf(link);
  if (shownFor !== link || !content) return;
  box.firstElementChild.replaceChildren(content);
  box.lastElementChild.href = link.href;
  box.hidden = false;
  const { left, top, bottom } = link.getBoundingClientRect();
  const isAbove = bottom + box.offsetHeight > innerHeight && top > box.offsetHeight;
  box.style.left = `${scrollX + Math.max(8, Math.min(left - 24, innerWidth - box.offsetWidth - 24))}px`;
  box.style.top = `${scrollY + (isAbove ? top - box.offsetHeight - 6 : bottom + 6)}px`;
}

function hide() {
  clearTimeout(timer);
  shownFor = null;
  box.hidden = true;
}

document.addEventListener("pointerdown", (event) => (isTouch = event.pointerType !== "mouse"));
document.addEventListener("pointerover", (event) => {
  if (event.pointerType !== "mouse") return;
  const link = linkOf(event);
  clearTimeout(timer);
  if (link) timer = setTimeout(show, 150, link);
  else if (!box.contains(event.target)) timer = setTimeout(hide, 350);
});
document.addEventListener("focusin", (event) => {
  if (linkOf(event) && event.target.matches(":focus-visible")) show(event.target);
  else if (!box.contains(event.target) && event.target !== shownFor) hide();
});
// A finger cannot hover, so its first tap shows the preview.
document.addEventListener("click", (event) => {
  const link = linkOf(event);
  if (link && isTouch && link !== shownFor) {
    event.preventDefault();
    show(link);
  } else if (!box.firstElementChild.contains(event.target)) hide();
});
document.addEventListener("keydown", (event) => event.key === "Escape" && hide());
