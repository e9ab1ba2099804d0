// Behaviour that any page can ask for with a data attribute.

async function fetchItems(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${response.status}`);
  const template = document.createElement("template");
  template.innerHTML = await response.text();
  return template.content;
}

// Trees. `data-children` and `data-more` name a URL that gives <li> items.
document.addEventListener("click", async (event) => {
  const toggle = event.target.closest(".tree button[aria-expanded]");
  if (toggle) {
    const item = toggle.closest("li");
    const opens = toggle.getAttribute("aria-expanded") === "false";
    toggle.setAttribute("aria-expanded", opens);
    if (opens && !item.querySelector(":scope > ul")) {
      const list = item.appendChild(document.createElement("ul"));
      list.append(await fetchItems(toggle.dataset.children));
    }
  }
  const more = event.target.closest(".tree [data-more]");
  if (more) {
    const items = await fetchItems(more.dataset.more);
    const first = items.querySelector("a");
    more.closest("li").replaceWith(items);
    first?.focus();
  }
});

// `data-submit` on a control sends its form when it changes.
document.addEventListener("change", (event) => {
  if (event.target.matches("[data-submit]")) event.target.form.requestSubmit();
});

// `/` goes to the page's query box.
document.addEventListener("keydown", (event) => {
  const box = document.querySelector(".query-box input");
  if (event.key === "/" && box && !event.target.matches("input, textarea, select")) {
    event.preventDefault();
    box.select();
  }
});

// Autocomplete. `data-suggest` names a route that takes `q` and gives results of {value, label}.
function autocomplete(input) {
  const list = Object.assign(document.createElement("ul"), {
    id: `${input.name}-suggestions`, className: "suggestions", role: "listbox", hidden: true,
  });
  list.setAttribute("aria-label", input.getAttribute("aria-label") ?? input.name);
  input.after(list);
  Object.assign(input, { role: "combobox", autocomplete: "off", ariaExpanded: "false" });
  input.setAttribute("aria-controls", list.id);
  let chosen = -1;
  let timer;

  function show(suggestions) {
    chosen = -1;
    input.removeAttribute("aria-activedescendant");
    list.replaceChildren(...suggestions.map(({ value, label }, index) => {
      const option = Object.assign(document.createElement("li"), {
        id: `${list.id}-${index}`, role: "option", textContent: label,
      });
      option.addEventListener("mousedown", () => accept(option));
      option.dataset.value = value;
      return option;
    }));
    list.hidden = !suggestions.length;
    input.ariaExpanded = String(!list.hidden);
  }

  function accept(option) {
    input.value = option.dataset.value;
    input.form.requestSubmit();
  }

  async function suggest() {
    const typed = input.value;
    if (!typed.trim()) return show([]);
    const url = new URL(input.dataset.suggest, location.href);
    url.searchParams.set("q", typed);
    const response = await fetch(url);
    if (!response.ok) return;
    const { results } = await response.json();
    if (input.value === typed && document.activeElement === input) show(results);
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(suggest, 120);
  });
  input.addEventListener("blur", () => show([]));
  input.addEventListener("keydown", (event) => {
    const options = [...list.children];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || !options.length) return;
    if (step) {
      event.preventDefault();
      chosen = (Math.max(chosen, step < 0 ? 0 : -1) + step + options.length) % options.length;
      options.forEach((option, index) => (option.ariaSelected = String(index === chosen)));
      input.setAttribute("aria-activedescendant", options[chosen].id);
    } else if (event.key === "Enter" && chosen >= 0) {
      event.preventDefault();
      accept(options[chosen]);
    } else if (event.key === "Escape") {
      event.preventDefault();
      show([]);
    }
  });
}
document.querySelectorAll("input[data-suggest]").forEach(autocomplete);

// `data-copy` on a button names the element beside it whose text it copies.
for (const button of document.querySelectorAll("button[data-copy]")) {
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    const text = button.closest("details").querySelector(button.dataset.copy).textContent;
    await navigator.clipboard.writeText(text);
    button.textContent = button.dataset.done;
  });
}
