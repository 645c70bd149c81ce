// Connects the report's controls.

const job = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

const stack = new Stack(job.model, job.places);
const view = new View(byId("model"), stack);

byId("apart").addEventListener("input", ({ target }) => {
  stack.apart = target.value / target.max;
  view.fit();
  view.redraw(true);
});

byId("built").addEventListener("input", ({ target }) => {
  stack.lastStep = Number(target.value);
  byId("built-to").textContent = job.model.steps[stack.lastStep - 1];
  view.redraw(true);
});

function choose(index) {
  stack.chosen = index;
  byId("chosen").value = index;
  for (const element of document.querySelectorAll("[data-part]")) {
    element.classList.toggle("chosen", element.dataset.part === stack.parts[index]?.name);
  }
  view.redraw();
}
byId("chosen").addEventListener("change", ({ target }) => choose(Number(target.value)));

for (const button of document.querySelectorAll("[data-place]")) {
  button.addEventListener("click", () => {
    const place = (stack.place = stack.places[button.dataset.place]);
    view.goTo(stack.pointOf(place), place.size);
    byId("probe").textContent = place.words;
    byId("model").scrollIntoView({ block: "nearest" });
  });
}

function describe({ raster }, event) {
  const pixel = raster.pixelAt(event);
  const part = stack.parts[raster.owner[pixel]];
  const deviation = raster.value[pixel];
  if (!part) return "";
  if (Number.isNaN(deviation)) return `${part.name} · glued face`;
  return `${part.name} · ${Math.abs(deviation).toFixed(2)} mm ${deviation < 0 ? "missing" : "left over"}`;
}

let pressed;
view.canvas.addEventListener("pointerdown", (event) => (pressed = event));
view.canvas.addEventListener("pointerleave", () => (byId("probe").textContent = ""));
view.canvas.addEventListener("pointermove", (event) => {
  byId("probe").textContent = event.buttons ? "" : describe(view, event);
});
view.canvas.addEventListener("click", (event) => {
  if (Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > 4) return;
  byId("probe").textContent = describe(view, event);
  choose(view.raster.owner[view.raster.pixelAt(event)] ?? -1);
});

byId("density").addEventListener("input", ({ target }) => {
  const grams = Number(target.dataset.litres) * target.valueAsNumber;
  byId("weight").textContent = grams >= 0 ? `${grams.toFixed(grams < 10 ? 1 : 0)} g` : "–";
});

byId("print").addEventListener("click", () => print());
addEventListener("beforeprint", () => view.paint(2));

document.querySelectorAll(".sheet").forEach((figure, index) => new Player(figure, job.sheets[index]));
