// What the site adds to JupyterLite's page. It runs before the app starts.
import { showNotice } from "./notice.js";
import { holdPlace, keepInAddress, openAtLinkedCell, stayOnRunAll } from "./place.js";
import { runInTurns } from "./running.js";
import { openWithStills, stillsOnRestart } from "./stills.js";

// This version of JupyterLab takes the arrow keys for itself, even from a slider in focus.
document.addEventListener("focusin", (event) => {
  event.target.closest?.(".noUi-handle")?.setAttribute("data-lm-suppress-shortcuts", "true");
});

function extend(app) {
  openWithStills(app);
  stayOnRunAll(app);
  runInTurns(app); // after stayOnRunAll, since it may put a command off
  const known = new WeakSet();
  setInterval(() => {
    const panel = app.shell.currentWidget;
    const lesson = panel?.sessionContext && panel.content?.widgets ? panel : null;
    if (lesson && !known.has(lesson)) {
      known.add(lesson);
      holdPlace(lesson.content);
      openAtLinkedCell(lesson);
      stillsOnRestart(lesson);
    }
    keepInAddress(panel);
    showNotice(app, lesson);
  }, 100);
}

// JupyterLite sets this just before it opens the first file.
Object.defineProperty(window, "jupyterapp", {
  configurable: true,
  set(app) {
    Object.defineProperty(window, "jupyterapp", { value: app, writable: true });
    extend(app);
  },
});
