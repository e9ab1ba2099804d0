// The reader: keeps the place in view, and offers tools for a chosen block.

const outline = document.querySelector(".outline");
const text = document.querySelector(".reading > .document");
const tools = document.querySelector(".block-tools");

if (matchMedia("(max-width: 50rem)").matches) {
  for (const fold of outline.querySelectorAll(":scope > details")) fold.open = false;
}
const list = outline.querySelector(".matches ol") ?? outline;
const current = list.querySelector("[aria-current]")?.getBoundingClientRect();
if (current) list.scrollTop = current.top - list.getBoundingClientRect().top - list.clientHeight / 2;

// The chosen reading goes with the reader to the document's other parts.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (link?.pathname !== location.pathname || link.getAttribute("href").startsWith("#")) return;
  const [here, there] = [new URL(location), new URL(link.href)];
  for (const name of ["reading", "witness"]) {
    if (here.searchParams.get(name)) there.searchParams.set(name, here.searchParams.get(name));
  }
  link.href = there;
});

// Another reading opens at the same place.
document.querySelector(".readings")?.addEventListener("submit", ({ target }) => {
  const inView = (block) => isBlock(block) && block.getBoundingClientRect().top > innerHeight * 0.3;
  const place = text.querySelector(".chosen") ?? (scrollY > 200 && [...text.querySelectorAll("[id]")].find(inView));
  target.action = place ? `${location.pathname}#${place.id}` : location.pathname;
});

function isBlock(element) {
  return /^e\d+$/.test(element.id) && getComputedStyle(element).display !== "inline";
}

function blockOf(element) {
  while (element && text.contains(element) && !isBlock(element)) element = element.parentElement;
  return text.contains(element) ? element : null;
}

// Others listen for "dodi:chosen"; its detail is the block, or null.
function choose(block) {
  text.querySelector(".chosen")?.classList.remove("chosen");
  tools.hidden = !block;
  if (block) {
    block.classList.add("chosen");
    const line = tools.querySelector("[data-line]");
    line.hidden = !block.dataset.line;
    line.textContent = line.dataset.line.replace("NUMBER", () => block.dataset.line ?? "");
    for (const link of tools.querySelectorAll("[data-href]")) {
      link.href = link.dataset.href.replaceAll("ELEMENT", block.id.slice(1));
    }
  }
  document.dispatchEvent(new CustomEvent("dodi:chosen", { detail: block }));
}

text.addEventListener("click", (event) => {
  if (event.target.closest("a, summary, input") || !getSelection().isCollapsed) return;
  const block = blockOf(event.target);
  choose(block?.classList.contains("chosen") ? null : block);
});

tools.querySelector("[data-widen]").addEventListener("click", () => {
  const chosen = text.querySelector(".chosen");
  choose(blockOf(chosen.parentElement) ?? chosen);
});

// j and k move from block to block, t goes to the tools, and Escape lets go.
document.addEventListener("keydown", (event) => {
  const isTyping = event.target.matches("input, textarea, select, dialog *");
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const step = { j: 1, k: -1 }[event.key];
  if (step) {
    const blocks = [...text.querySelectorAll("[id]")].filter(isBlock);
    const at = blocks.indexOf(text.querySelector(".chosen"));
    const next = at < 0 ? blocks.find((block) => block.getBoundingClientRect().top > 0) : blocks[at + step];
    if (next) choose(next);
    next?.scrollIntoView({ block: "nearest" });
  } else if (event.key === "t" && !tools.hidden) {
    tools.querySelector("a, button").focus();
  } else if (event.key === "Escape") {
    choose(null);
  }
});

choose(blockOf(text.querySelector(".found")));

// "Cite this" among the tools leads to the block's own citation.
function showCitation() {
  const citation = document.querySelector(".cite");
  if (location.hash !== "#cite") return;
  citation.open = true;
  citation.querySelector("summary").focus();
}
addEventListener("hashchange", showCitation);

// An id of the source's own, as in #ref8, may lie on another page, so the server finds it.
function followSourceId() {
  const name = location.hash.slice(1);
  if (!name || /^(e\d+$|cite$|x-)/.test(name) || document.querySelector(":target")) return;
  location.replace(`${location.pathname}?anchor=${name.replace(/[&+#]/g, encodeURIComponent)}`);
}
addEventListener("hashchange", followSourceId);
addEventListener("load", followSourceId);
showCitation();
