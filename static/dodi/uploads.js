// Progress bars: while files are sent, and while the server imports them.

function sendWithProgress(form) {
  const note = form.querySelector(".errornote");
  const bar = form.querySelector("progress");
  const { route, mostBytes, mostFiles, tooMuch, lost } = form.dataset;

  function show(isSending, error = "") {
    form.querySelector("button").disabled = isSending;
    bar.parentElement.hidden = !isSending;
    Object.assign(note, { textContent: error, hidden: !error });
    if (error) note.scrollIntoView({ block: "nearest" });
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const files = [...form.elements.file.files];
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    if (files.length > Number(mostFiles) || bytes > Number(mostBytes)) return show(false, tooMuch);
    const body = new FormData(form);
    body.set("background", "true");
    // fetch() does not tell how much it has sent.
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    request.upload.onprogress = ({ loaded, total }) => (bar.value = loaded / total);
    request.onloadend = () => {
      if (request.status !== 202) return show(false, request.response?.detail ?? lost);
      location.assign(request.response.url);
    };
    request.open("POST", route);
    request.setRequestHeader("X-CSRFToken", body.get("csrfmiddlewaretoken"));
    request.send(body);
    show(true);
  });
  addEventListener("pageshow", ({ persisted }) => persisted && show(false));
}

async function follow(panel) {
  const { route, state, attempts } = panel.dataset;
  const response = await fetch(route).catch(() => null);
  if (response?.status === 404) return location.reload();
  panel.querySelector(".caution").hidden = Boolean(response?.ok);
  if (response?.ok) {
    const upload = await response.json();
    if (upload.state !== state || upload.attempts !== Number(attempts)) return location.reload();
    if (upload.percent) panel.querySelector("progress").value = upload.percent;
  }
  setTimeout(follow, 700, panel);
}

document.querySelectorAll("form#upload").forEach(sendWithProgress);
document.querySelectorAll("#following").forEach(follow);
