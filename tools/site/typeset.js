// Typesets the fences marked `math`.
for (const element of document.querySelectorAll(".equation")) {
  katex.render(element.textContent, element, { displayMode: true, throwOnError: false });
}
