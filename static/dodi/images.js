// Images with zoom: the source's page beside the text, and any other in a dialog.

const MOST_ZOOM = 12;

function viewer(root) {
  const stage = root.querySelector(".viewer-stage");
  const image = Object.assign(new Image(), { draggable: false });
  let scale = 1;

  // Keeps the point under (x, y) where it is.
  function zoom(factor, x = stage.clientWidth / 2, y = stage.clientHeight / 2) {
    const next = Math.min(Math.max(scale * factor, 1), MOST_ZOOM);
    const ratio = next / scale;
    const [left, top] = [(stage.scrollLeft + x) * ratio - x, (stage.scrollTop + y) * ratio - y];
    scale = next;
    image.style.width = image.style.height = `${scale * 100}%`;
    stage.scrollTo(left, top);
  }

  function zoomAt(event, factor) {
    const { left, top } = stage.getBoundingClientRect();
    event.preventDefault();
    zoom(factor, event.clientX - left, event.clientY - top);
  }

  root.addEventListener("click", (event) => {
    const step = event.target.closest("[data-zoom]")?.dataset.zoom;
    if (step) zoom(step === "0" ? 0 : 1.5 ** Number(step));
  });
  stage.addEventListener("dblclick", (event) => zoomAt(event, 2));
  stage.addEventListener("wheel", (event) => event.ctrlKey && zoomAt(event, 0.997 ** event.deltaY));
  stage.addEventListener("keydown", ({ key }) => zoom({ "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[key] ?? 1));
  stage.addEventListener("pointermove", (event) => {
    if (event.pointerType === "mouse" && event.buttons) stage.scrollBy(-event.movementX, -event.movementY);
  });

  return (link) => {
    if (image.src === link.href) return;
    Object.assign(image, { src: link.href, alt: link.querySelector("img").alt });
    root.querySelector("[data-caption]").textContent = image.alt;
    stage.replaceChildren(image);
    zoom(0);
  };
}

const [panel, lightbox] = document.querySelectorAll(".facsimile, .lightbox");
const showBeside = viewer(panel);
const showLarge = viewer(lightbox);
const breaks = [...document.querySelectorAll(".reading :is(.open-page, .document:not(.extract)) .page-break")];
const wide = matchMedia("(min-width: 64rem)");

// The page on which the chosen line, or else the upper part of the window, lies.
function follow() {
  const chosen = document.querySelector(".reading .chosen")?.getBoundingClientRect();
  const line = chosen?.top > 0 && chosen.bottom < innerHeight ? chosen.top + 8 : innerHeight * 0.4;
  const passed = breaks.findLast((one) => one.closest("[hidden]") || one.getBoundingClientRect().top < line);
  const link = passed ? passed.querySelector(".enlarge") : document.querySelector(".page-break .enlarge");
  panel.classList.toggle("blank", !link);
  if (link && wide.matches) showBeside(link);
}

if (breaks.some((one) => one.querySelector(".enlarge"))) {
  panel.hidden = false;
  document.querySelector(".reader").classList.add("with-facsimile");
  for (const name of ["scroll", "dodi:chosen"]) document.addEventListener(name, follow);
  wide.addEventListener("change", follow);
  follow();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest(".document .enlarge");
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  showLarge(link);
  lightbox.showModal();
});
