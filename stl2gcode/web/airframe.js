// Shows a model that is not yet planned, with its fittings.

const { airframe, fitted } = JSON.parse(document.getElementById("data").textContent);
showFitted([Solid.ofMesh(airframe)], fitted);
