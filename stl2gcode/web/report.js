// Connects the report's controls.

const job = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

const stack = new Stack(job.model, job.places);
const view = new View(byId("model"), stack);

function pullApart() {
  stack.apart = byId("apart").value / byId("apart").max;
  view.fit();
  view.redraw(true);
}

function build() {
  stack.lastStep = Number(byId("built").value);
  byId("built-to").textContent = job.model.steps[stack.lastStep - 1];
  view.redraw(true);
}

function weigh() {
  const grams = Number(byId("density").dataset.litres) * byId("density").valueAsNumber;
  byId("weight").textContent = grams >= 0 ? `${grams.toFixed(grams < 10 ? 1 : 0)} g` : "–";
}

const finder = new Finder(job.pieces, (part) => {
  stack.chosen = part;
  byId("built").value = Math.max(byId("built").value, stack.parts[part]?.step ?? 0);
  build();
});

function followControls() {
  pullApart();
  weigh();
  finder.choose(Number(byId("chosen").value));
}

byId("apart").addEventListener("input", pullApart);
byId("built").addEventListener("input", build);
byId("density").addEventListener("input", weigh);
// On Back the browser fills the controls in again and tells nobody, just after it shows the page.
addEventListener("pageshow", () => setTimeout(followControls));
followControls();

view.canvas.addEventListener("home", () => {
  for (const id of ["apart", "built"]) byId(id).value = byId(id).defaultValue;
  byId("chosen").value = -1;
  byId("probe").textContent = "";
  stack.place = undefined;
  followControls();
});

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
  finder.choose(finder.pieceOf(view.raster.owner[view.raster.pixelAt(event)]));
});

byId("print").addEventListener("click", () => print());

document.querySelectorAll(".sheet").forEach((card, index) => new Player(card, job.sheets[index]));
if (job.fitted) showFitted(stack.solids(), job.fitted);
