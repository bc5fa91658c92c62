// Opens page.html in frames of two widths, and writes what a reader would see into this document.
function inspect(view) {
  const page = view.document;
  const all = (selector) => [...page.querySelectorAll(selector)];
  const leaves = (inner, outer) =>
    inner.left < outer.left - 1 || inner.right > outer.right + 1 ||
    inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
  const figures = all("#density .on-dark, #density .on-light");
  // Neighbours in a row need a gap that is wider than a digit.
  const touches = (one, next) => {
    const [left, right] = [one.getBBox(), next.getBBox()];
    return right.x > left.x && right.x - left.x - left.width < 0.7 * left.height;
  };
  return {
    figures: figures.length,
    touching: figures
      .filter((figure, i) => i > 0 && touches(figures[i - 1], figure))
      .map((figure) => figure.textContent),
    text: page.body.innerText,
    tags: [...new Set(all("*").map((element) => element.localName))],
    attributes: [...new Set(all("*").flatMap((element) => element.getAttributeNames()))],
    sections: all("section").filter((s) => s.offsetHeight > 60).map((s) => s.id),
    names: all("#least-certain .name").map((cell) => cell.textContent),
    discs: all("#drawing circle").filter((c) => c.getBoundingClientRect().width > 0).length,
    clipped: all("svg text, svg circle")
      .filter((e) => leaves(e.getBoundingClientRect(), e.closest("svg").getBoundingClientRect()))
      .map((e) => e.textContent),
    scrollsSideways: page.documentElement.scrollWidth > view.innerWidth,
    requests: view.performance.getEntriesByType("resource").length,
  };
}

addEventListener("load", () => {
  const views = [...document.querySelectorAll("iframe")].map((f) => inspect(f.contentWindow));
  document.body.textContent = encodeURIComponent(JSON.stringify(views));
});
