// Leads from a part, wherever the page shows it, to everywhere else that it does.

class Finder {
  // Each of `pieces` has a name, a file, and the index of its part in the model.
  constructor(pieces, onChoice) {
    Object.assign(this, { pieces, onChoice });
    this.bar = document.getElementById("finder");
    this.list = document.getElementById("chosen");
    this.list.addEventListener("change", () => this.choose(Number(this.list.value)));
    this.bar.querySelector("button").addEventListener("click", () => this.choose(-1));
    document.addEventListener("click", ({ target }) => {
      const shown = target.closest("[data-piece]");
      if (shown) this.choose(Number(shown.dataset.piece));
      // By itself a link would leave its goal at the edge of a drawing that scrolls.
      const goal = target
        .closest("a")
        ?.getAttribute("href")
        ?.match(/^#((cut|piece|glue)-\d+)$/);
      if (goal) requestAnimationFrame(() => this.centre(goal[1]));
    });
  }

  centre(id) {
    const goal = document.getElementById(id);
    (goal.closest(".layer") ?? goal).scrollIntoView({ block: "center", inline: "center" });
  }

  // The first piece of the part at this index of the model.
  pieceOf(part) {
    return this.pieces.findIndex((piece) => piece.part === part);
  }

  choose(number) {
    const piece = this.pieces[number];
    this.list.value = number;
    this.bar.hidden = !piece;
    for (const element of document.querySelectorAll("[data-piece]")) {
      element.classList.toggle("chosen", Number(element.dataset.piece) === number);
    }
    if (piece) {
      this.bar.querySelector("b").textContent = piece.name;
      this.bar.querySelector("[data-to=cut]").textContent = piece.file;
      for (const link of this.bar.querySelectorAll("[data-to]")) {
        link.setAttribute(
          "href",
          `#${link.dataset.to}-${link.dataset.to === "glue" ? this.pieceOf(piece.part) : number}`,
        );
      }
    }
    this.onChoice(piece?.part ?? -1);
  }
}
