// The reader's edits: of the chosen block as text or XML, and of a classification's terms.

const editing = document.querySelector("#editing");
const settings = editing.dataset;
const LONGEST_XML = 500_000;
const SAVED = `dodi:saved:${settings.edits}`;

class Refusal extends Error {
  constructor(answer, status) {
    super(answer.detail ?? settings.unreachable);
    Object.assign(this, { status, code: answer.code, line: answer.line, column: answer.column });
  }
}

async function ask(url, options) {
  const response = await fetch(url, options).catch(() => Promise.reject(new Refusal({})));
  if (response.ok) return response;
  throw new Refusal(await response.json().catch(() => ({})), response.status);
}

async function send(method, url, body, version = settings.version) {
  const headers = {
    "Content-Type": "application/json",
    "X-CSRFToken": editing.querySelector("[name=csrfmiddlewaretoken]").value,
    "If-Match": version,
  };
  const options = { method, headers, body: JSON.stringify(body ?? {}) };
  const response = await ask(url, options).catch((error) => {
    if (error.code !== "widens_access" || !confirm(`${error.message}\n\n${settings.widen}`)) throw error;
    return ask(`${url}?widen_access=true`, options);
  });
  return response.json();
}

async function readXml(element) {
  const response = await ask(`${settings.export}?element=${element}`);
  const xml = (await response.text()).replace(/^<\?xml[^>]*>\s*/, "").trimEnd();
  return { xml, version: response.headers.get("ETag") };
}

// Stays on this page, unless the edit has removed what it shows.
async function showResult(edit) {
  sessionStorage.setItem(SAVED, JSON.stringify(edit));
  const here = await fetch(location.href, { method: "HEAD" }).catch(() => null);
  if (here?.status !== 404) return location.reload();
  const above = [...document.querySelectorAll(".reading .crumbs a")].at(-1);
  location.href = above?.href ?? location.pathname;
}

function pointAt(area, line, column = 1) {
  const lines = area.value.split("\n");
  const before = [...(lines[line - 1] ?? "")].slice(0, column - 1).join("");
  const offset = [...lines.slice(0, line - 1), before].join("\n").length;
  area.focus();
  area.setSelectionRange(Math.max(offset - 1, 0), offset + 1);
}

function complain(dialog, text) {
  Object.assign(dialog.querySelector("[role=alert]"), { textContent: text, hidden: !text });
}

// `save` takes the form's values. After a 412, `onStale` may show what has changed.
function open(name, { mode, subject = "", values = {}, save, onStale }) {
  const dialog = editing.querySelector(`#edit-${name}`);
  const form = dialog.querySelector("form");
  const button = form.querySelector("[type=submit]");
  form.reset();
  complain(dialog, "");
  for (const part of form.querySelectorAll("[data-for]")) part.hidden = part.dataset.for !== mode;
  for (const part of form.querySelectorAll("[data-subject]")) part.textContent = subject;
  for (const [field, value] of Object.entries(values)) form.elements[field].value = value;
  form.querySelector("[data-cancel]").onclick = () => dialog.close();
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (button.ariaDisabled) return;
    button.ariaDisabled = "true";
    try {
      await showResult(await save(Object.fromEntries(new FormData(form))));
      return;
    } catch (error) {
      complain(dialog, error.status === 412 ? `${error.message} ${settings.stale}` : error.message);
      if (error.line && form.elements.xml) pointAt(form.elements.xml, error.line, error.column);
      if (error.status === 412) await catchUp(onStale).catch((late) => complain(dialog, late.message));
    }
    button.ariaDisabled = null;
  };
  dialog.showModal();
  return form;
}

async function catchUp(onStale) {
  const response = await ask(`${settings.edits}?limit=0`);
  await onStale?.();
  settings.version = response.headers.get("ETag");
}

const elementOf = (block) => Number(block.id.slice(1));

function wordsOf(block) {
  const text = block.innerText.replace(/^XML\s*/, "").replace(/\s+/g, " ").trim();
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

function editXml(block, mode, xml, version) {
  const element = elementOf(block);
  const current = editing.querySelector("#edit-xml [data-current]");
  current.hidden = true;
  return open("xml", {
    mode,
    values: { xml },
    save(values) {
      const operation = mode === "replace" ? mode : values.operation;
      return send("POST", settings.edits, { operation, element, xml: values.xml }, version);
    },
    async onStale() {
      const now = await readXml(element);
      version = now.version;
      current.querySelector("pre").textContent = now.xml.slice(0, LONGEST_XML);
      Object.assign(current, { hidden: false, open: mode === "replace" });
    },
  }).elements.xml;
}

// All of the element's text, as the server compares it: also readings that the page does not show.
async function readText(element) {
  const { xml, version } = await readXml(element);
  const { textContent } = new DOMParser().parseFromString(xml, "application/xml").documentElement;
  return { text: textContent.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, ""), version };
}

async function termOf(block) {
  const element = block ? elementOf(block.closest("[data-node]")) : settings.element;
  const [term] = (await (await ask(`${settings.terms}?element=${element}`)).json()).results;
  if (!term) throw new Error(settings.noTerm);
  return term;
}

const nameOf = (term) => `${term.code} ${term.label}`.trim();

function targetChoice(term) {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const choice = make("label");
  choice.append(
    make("input", { type: "radio", name: "target", value: term.id, required: true }),
    make("span", { textContent: nameOf(term) }),
    make("span", { textContent: term.breadcrumb.join(" › "), className: "muted small" }),
  );
  return choice;
}

// Each takes the chosen block, or nothing for the part that the page shows.
const actions = {
  async correct(block) {
    const element = elementOf(block);
    const current = editing.querySelector("#edit-text [data-current]");
    let { text, version } = await readText(element);
    current.hidden = true;
    open("text", {
      values: { text },
      save: (values) => send("POST", settings.edits, { operation: "replace", element, ...values }, version),
      async onStale() {
        ({ text, version } = await readText(element));
        current.querySelector("pre").textContent = text;
        Object.assign(current, { hidden: false, open: true });
      },
    });
  },
  async replace(block) {
    const { xml, version } = await readXml(elementOf(block));
    if (xml.length > LONGEST_XML) throw new Error(settings.tooLong);
    editXml(block, "replace", xml, version).setSelectionRange(0, 0);
  },
  async insert(block) {
    const name = (await readXml(elementOf(block))).xml.match(/^<([^\s/>]+)/)[1];
    editXml(block, "insert", `<${name}></${name}>`).setSelectionRange(name.length + 2, name.length + 2);
  },
  async remove(block) {
    const body = { operation: "remove", element: elementOf(block) };
    const form = open("remove", {
      subject: wordsOf(block),
      save: () => send("POST", settings.edits, body),
      async onStale() {
        form.querySelector("[data-subject]").textContent = (await readXml(body.element)).xml.slice(0, 500);
      },
    });
  },
  async addTerm(block) {
    const term = await termOf(block);
    const save = (values) => send("POST", settings.terms, { ...values, target: term.id });
    open("term", { mode: "add", subject: nameOf(term), save });
  },
  async renameTerm(block) {
    const term = await termOf(block);
    const save = ({ label, code }) => send("PATCH", `${settings.terms}${term.id}/`, { label, code });
    open("term", { mode: "rename", subject: nameOf(term), values: { label: term.label, code: term.code }, save });
  },
  async removeTerm(block) {
    const term = await termOf(block);
    open("remove", { subject: nameOf(term), save: () => send("DELETE", `${settings.terms}${term.id}/`) });
  },
  async moveTerm(block) {
    const term = await termOf(block);
    const save = ({ target, position }) => send("POST", `${settings.terms}${term.id}/move/`, { target, position });
    const form = open("move", { mode: "move", subject: nameOf(term), save });
    const box = form.elements.q;
    box.onkeydown = (event) => event.key === "Enter" && event.preventDefault();
    box.oninput = async () => {
      const q = box.value;
      const { results } = await (await ask(`${settings.terms}?${new URLSearchParams({ q, limit: 30 })}`)).json();
      const others = results.filter((found) => found.id !== term.id);
      if (box.value === q) form.querySelector("[data-targets]").replaceChildren(...others.map(targetChoice));
    };
    await box.oninput();
  },
};

const notice = editing.querySelector(".saved");

function tell(text, edit) {
  const [show, undo] = notice.querySelectorAll("[data-show], [data-undo]");
  if (edit?.undoes) text = settings.undone;
  if (text) notice.querySelector("[data-text]").textContent = text;
  notice.classList.toggle("error", !edit);
  Object.assign(show, { href: edit?.url ?? "", hidden: !edit?.url });
  undo.hidden = !edit || Boolean(edit.undoes);
  undo.onclick = () =>
    send("POST", `${settings.edits}${edit.id}/undo/`, {}, "*").then(showResult, (error) => tell(error.message));
  notice.hidden = false;
}

notice.querySelector("[data-dismiss]").onclick = () => (notice.hidden = true);
const justSaved = sessionStorage.getItem(SAVED);
sessionStorage.removeItem(SAVED);
if (justSaved) tell("", JSON.parse(justSaved));

// Only running text is corrected as text.
function offerCorrection(block) {
  const button = document.querySelector("[data-edit=correct]");
  if (!button || !block) return;
  const hasBlocks = block.querySelector(":is(p, div, section, li, table, figure, h2, h3, h4, h5, h6)[id]");
  button.hidden = Boolean(hasBlocks) || !block.textContent.trim();
}
document.addEventListener("dodi:chosen", (event) => offerCorrection(event.detail));
offerCorrection(document.querySelector(".document .chosen"));

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-edit]");
  if (!button) return;
  const block = button.closest(".block-tools") && document.querySelector(".document .chosen");
  actions[button.dataset.edit](block).catch((error) => tell(error.message));
});
