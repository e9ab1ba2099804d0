// Says so while a group of weights does not sum to 1.
for (const group of document.querySelectorAll("fieldset[data-sum]")) {
  group.addEventListener("input", () => {
    const inputs = [...group.querySelectorAll("input")];
    const sum = Number(inputs.reduce((total, input) => total + Number(input.value), 0).toFixed(6));
    group.querySelector("output").value = sum === 1 ? "" : group.dataset.sum.replace("{sum}", sum);
  });
}
