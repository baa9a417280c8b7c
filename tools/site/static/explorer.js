// An explorer with no Python: its controls choose among frames that the build has drawn.
// It uses no fetch(), so that it also works from a folder.
(() => {
  const PHONE = matchMedia("(max-width: 599px)");
  const AHEAD = 6; // notches, to each side
  const FAILED = "This picture could not be loaded. Check your connection, and move again.";

  function make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  // One control. Its `position` counts among the notches of the live explorer.
  class Control {
    constructor({ name, label, kind, notches, start }) {
      Object.assign(this, { name, label, kind, start });
      this.positions = notches.map(([position]) => position);
      this.texts = notches.map(([, text]) => text);
      const words = make("span", {}, label);
      this.element = make("label", { className: kind }, words);
      if (kind === "list") {
        this.input = make("select", {}, ...this.texts.map((text) => make("option", {}, text)));
        this.element.append(this.input);
      } else if (kind === "switch") {
        this.input = make("input", { type: "checkbox" });
        this.element.prepend(this.input);
      } else {
        this.input = make("input", { type: "range", min: 0, max: notches.length - 1 });
        this.readout = make("span", { className: "readout", ariaHidden: true });
        this.readout.style.width = `${Math.max(...this.texts.map((text) => text.length)) + 0.5}ch`;
        this.element.append(this.input, this.readout);
      }
      // With autocomplete, "Back" would restore the control, and not its picture.
      Object.assign(this.input, { name, ariaLabel: label, autocomplete: "off" });
      this.position = start;
    }

    get index() {
      if (this.kind === "list") return this.input.selectedIndex;
      if (this.kind === "switch") return this.positions.indexOf(Number(this.input.checked));
      return this.input.valueAsNumber;
    }

    get position() {
      return this.positions[this.index];
    }

    set position(position) {
      const index = this.positions.indexOf(position);
      if (this.kind === "list") this.input.selectedIndex = index;
      else if (this.kind === "switch") this.input.checked = position === 1;
      else {
        this.input.value = index;
        this.input.ariaValueText = this.readout.textContent = this.texts[index];
      }
    }

    get description() {
      return `${this.label}: ${this.texts[this.index]}`;
    }

    // The other positions, the nearest first.
    around(reach) {
      const distance = (position) => Math.abs(this.positions.indexOf(position) - this.index);
      const near = this.positions.filter((p) => distance(p) > 0 && distance(p) <= reach);
      return near.sort((one, other) => distance(one) - distance(other));
    }
  }

  class Explorer extends HTMLElement {
    images = new Map();
    moves = 0;
    shownMove = -1;

    // All of its room is taken at once, before any picture is there, so that the page never jumps.
    connectedCallback() {
      if (this.data) return;
      this.data = JSON.parse(this.getAttribute("data-explorer"));
      this.controls = this.data.controls.map((control) => new Control(control));
      this.opening = this.setting.join("-");
      this.canvas = make("canvas", { role: "img", ariaLabel: this.data.alt });
      this.caption = make("p", { role: "status" }, this.captionOf(this.opening));
      this.append(this.controlRow(), this.canvas, this.captionBox());
      this.paint();

      PHONE.addEventListener("change", () => this.paint());
      const watcher = new IntersectionObserver(
        (entries) => {
          if (!entries.some((entry) => entry.isIntersecting)) return;
          watcher.disconnect();
          this.show();
        },
        { rootMargin: "600px" },
      );
      watcher.observe(this);
    }

    controlRow() {
      const row = make("div", { className: "control-row", role: "group", ariaLabel: "Controls" });
      for (const control of this.controls) {
        control.input.addEventListener("input", () => this.move(control));
        for (const approach of ["focus", "pointerenter"]) {
          control.input.addEventListener(approach, () => this.loadAhead(control));
        }
        row.append(control.element);
      }
      return row;
    }

    // Unseen copies hold the box open: the longest captions up to a limit, and a usual one in full.
    captionBox() {
      const sorted = [...this.data.captions].sort((a, b) => b.length - a.length);
      const note = this.data.isGrid ? "" : this.noteOn(this.controls.slice(-2));
      const ghost = (className) => (text) => make("p", { className }, note + text);
      const usual = ghost("ghost")(sorted[Math.floor(sorted.length / 4)]);
      const longest = sorted.slice(0, 4).map(ghost("ghost limited"));
      return make("div", { className: "caption" }, this.caption, usual, ...longest);
    }

    get setting() {
      return this.controls.map((control) => control.position);
    }

    captionOf(frame) {
      return this.data.captions[this.data.frames[frame][0]];
    }

    noteOn(controls) {
      const changes = controls.map((control) => control.description).join("; ");
      return changes && `(On this page, that goes with ${changes}.) `;
    }

    // The setting that a move leads to. If it was not drawn, as few other controls as can give way.
    destination(moved, position) {
      const resets = this.data.resets[moved.name] ?? [];
      const wanted = this.controls.map((control) => {
        if (control === moved) return position;
        return resets.includes(control.name) ? control.start : control.position;
      });
      if (wanted.join("-") in this.data.frames) return wanted;
      const distance = (setting) => setting.filter((p, i) => p !== wanted[i]).length;
      return Object.keys(this.data.frames)
        .map((frame) => frame.split("-").map(Number))
        .filter((setting) => setting[this.controls.indexOf(moved)] === position)
        .reduce((best, setting) => (distance(setting) < distance(best) ? setting : best));
    }

    move(moved) {
      const setting = this.destination(moved, moved.position);
      const pushed = this.controls.filter((control, i) => control.position !== setting[i]);
      this.controls.forEach((control, i) => (control.position = setting[i]));
      this.show(moved, this.data.isGrid ? "" : this.noteOn(pushed));
    }

    // The old picture stays until the new one is there, and a late one never replaces a newer.
    async show(moved, note = "") {
      const [move, frame] = [++this.moves, this.setting.join("-")];
      const words = this.controls.map((control) => control.description).join("; ");
      const loading = this.load(frame, "high");
      this.loadAhead(moved);
      this.ariaBusy = true;
      const image = await loading;
      if (move < this.shownMove) return;
      this.shownMove = move;
      this.ariaBusy = move < this.moves;
      this.shown = image && { frame, image };
      this.caption.textContent = image ? note + this.captionOf(frame) : FAILED;
      this.canvas.ariaLabel = frame === this.opening ? this.data.alt : `The picture for ${words}`;
      this.paint();
      this.dataset.frame = image ? frame : "";
    }

    // Each control's neighbours, and more of the track of the one in use.
    loadAhead(active) {
      const load = (control, reach) => {
        for (const position of control.around(reach)) {
          this.load(this.destination(control, position).join("-"), "low");
        }
      };
      if (active) load(active, 2);
      for (const control of this.controls) load(control, 1);
      if (active) load(active, AHEAD);
    }

    load(frame, fetchPriority) {
      if (!this.images.has(frame)) {
        const loading = new Promise((resolve) => {
          const image = Object.assign(new Image(), { fetchPriority });
          image.onload = () => resolve(image);
          image.onerror = () => {
            this.images.delete(frame);
            resolve(null);
          };
          image.src = `${this.data.folder}${frame}.webp`;
        });
        this.images.set(frame, loading);
      }
      return this.images.get(frame);
    }

    paint() {
      const { size, phoneSize, layouts, frames, stacks } = this.data;
      const isStacked = stacks && PHONE.matches;
      const [width, height] = isStacked ? phoneSize : size;
      if (this.canvas.width !== width || this.canvas.height !== height) {
        Object.assign(this.canvas, { width, height });
      }
      const pen = this.canvas.getContext("2d");
      pen.clearRect(0, 0, width, height);
      if (!this.shown) return;
      const { frame, image } = this.shown;
      const pieces = isStacked ? layouts[frames[frame][1]] : [[0, 0, ...size, 0, 0, 1]];
      for (const [x, y, across, down, toX, toY, scale] of pieces) {
        pen.drawImage(image, x, y, across, down, toX, toY, across * scale, down * scale);
      }
    }
  }

  customElements.define("argp-explorer", Explorer);
})();
