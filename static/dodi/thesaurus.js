// A long hierarchy opens at the concept of the page.
for (const current of document.querySelectorAll(".hierarchy [aria-current]")) {
  const tree = current.closest(".tree");
  const depth = current.getBoundingClientRect().top - tree.getBoundingClientRect().top;
  tree.scrollTop = depth - tree.clientHeight / 2;
}
