// By the key's place, so that the keys work under any layout, a Korean one too.
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  if (event.target.closest("input, textarea, select")) return;
  const key = (event.shiftKey ? "Shift+" : "") + event.code.replace("Numpad", "Digit");
  document.querySelector(`[data-key="${CSS.escape(key)}"]`)?.click();
});
