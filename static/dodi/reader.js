// The reader: keeps the place in view, and offers tools for a chosen block.

const outline = document.querySelector(".outline");
const text = document.querySelector(".reading .document");
const tools = document.querySelector(".block-tools");

if (matchMedia("(max-width: 50rem)").matches) outline.open = false;
const current = outline.querySelector("[aria-current]");
if (current) outline.scrollTop = current.getBoundingClientRect().top - innerHeight / 2;
addEventListener("load", () => text.querySelector("mark")?.scrollIntoView({ block: "center" }));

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
    for (const link of tools.querySelectorAll("[data-href]")) {
      link.href = link.dataset.href.replaceAll("ELEMENT", block.id.slice(1));
    }
  }
  document.dispatchEvent(new CustomEvent("dodi:chosen", { detail: block }));
}

text.addEventListener("click", (event) => {
  if (event.target.closest("a, summary") || !getSelection().isCollapsed) return;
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
