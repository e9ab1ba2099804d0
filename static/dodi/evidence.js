// What the documents say about a thesaurus. Search answers; these pages know only its URLs.
{
  const evidenceUrl = document.currentScript.dataset.url;
  const BATCH = 10;
  const MAX_LINES = 30;
  const LEAD = 40;
  const known = new Map();

  // `data-load` names a page whose `data-part` replaces the element's content.
  async function load(place, url) {
    place.ariaBusy = "true";
    const response = await fetch(url);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const part = page.querySelector("[data-part]");
    if (part) place.replaceChildren(...part.childNodes);
    place.ariaBusy = null;
  }
  for (const place of document.querySelectorAll("[data-load]:not([data-load=''])")) {
    load(place, place.dataset.load);
    place.addEventListener("click", (event) => {
      const link = event.target.closest("a[data-reload]");
      if (!link) return;
      event.preventDefault();
      load(place, link.href);
    });
  }

  async function ask(terms) {
    const fresh = [...new Set(terms)].filter((term) => !known.has(term));
    for (let start = 0; start < fresh.length; start += BATCH) {
      const query = new URLSearchParams(fresh.slice(start, start + BATCH).map((term) => ["term", term]));
      const response = await fetch(`${evidenceUrl}?${query}`);
      if (!response.ok) continue;
      for (const result of (await response.json()).results) known.set(result.term, result);
    }
  }

  function line({ term, summary, url, sample }, isNamed) {
    const paragraph = document.createElement("p");
    if (isNamed) paragraph.append(Object.assign(document.createElement("b"), { textContent: term }), ": ");
    if (!sample) {
      paragraph.append(summary);
      return paragraph;
    }
    const link = Object.assign(document.createElement("a"), { href: url, target: "_blank", textContent: summary });
    // The server has escaped the snippet; its only markup is <mark>.
    const quote = Object.assign(document.createElement("q"), { innerHTML: sample.snippet });
    // Only the first lines show, and the term must be in them.
    const lead = quote.querySelector("mark")?.previousSibling;
    if (lead?.length > LEAD) lead.data = `…${lead.data.slice(-LEAD).replace(/^\S*/, "")}`;
    paragraph.append(link, " ", quote);
    return paragraph;
  }

  function termsOf(source) {
    const text = source.dataset.evidenceOf ?? source.value;
    return text.split(/[\n\t]/).map((term) => term.trim()).filter(Boolean).slice(0, MAX_LINES);
  }

  function boxOf(source) {
    const home = source.closest(".line, .entry") ?? source;
    const box = home.querySelector(".evidence") ?? home.appendChild(document.createElement("div"));
    box.className = "evidence";
    return box;
  }

  async function show(source) {
    await ask(termsOf(source));
    const results = termsOf(source).map((term) => known.get(term)).filter(Boolean);
    boxOf(source).replaceChildren(...results.map((result) => line(result, source.dataset.evidence === "lines")));
  }

  // A proposal's synonym is its own, or the concept that is chosen in its row.
  async function showEffect(place) {
    const chosen = place.closest("li").querySelector("select")?.selectedOptions[0];
    const synonym = place.dataset.added || (chosen?.value && chosen.text);
    const query = new URLSearchParams({ q: place.dataset.query, synonym });
    const response = synonym && (await fetch(`${place.dataset.effect}?${query}`));
    place.textContent = response?.ok ? (await response.json()).summary : "";
  }
  (async () => {
    const places = document.querySelectorAll("[data-effect]");
    for (const place of places) {
      window.django?.jQuery?.(place.closest("li")).on("change", "select", () => showEffect(place));
    }
    for (const place of places) await showEffect(place);
  })();

  if (evidenceUrl) {
    const timers = new WeakMap();
    document.addEventListener("input", ({ target }) => {
      if (!target.matches("[data-evidence]")) return;
      clearTimeout(timers.get(target));
      timers.set(target, setTimeout(show, 300, target));
    });
    const sources = [...document.querySelectorAll("[data-evidence], [data-evidence-of]")];
    // Room is kept for the answers, so that they do not move a button from under the pointer.
    for (const source of sources) {
      if (source.dataset.evidence !== "lines" && termsOf(source).length) boxOf(source).dataset.fixed = "";
    }
    (async () => {
      for (let start = 0; start < sources.length; start += BATCH) {
        const some = sources.slice(start, start + BATCH);
        await ask(some.flatMap(termsOf));
        some.forEach(show);
      }
    })();
  }
}
