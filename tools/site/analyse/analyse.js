// Runs the workbench in a notebook that nobody sees, and that lives in memory only.
import { failure } from "../lab/argp/failure.js";

(async () => {
  const CODE = [
    "import argp_late, argp_lib",
    "argp_late.fetch_all()", // so that the page then works offline
    "argp_lib.explorers.own_data(folder=None)",
  ].join("\n");
  const LATE_SECONDS = 180;
  const top = document.getElementById("argp-top");
  const starting = document.getElementById("argp-starting");
  const say = (words) => (starting.lastElementChild.textContent = words);
  const until = async (isMet) => {
    while (!isMet()) await new Promise((wake) => setTimeout(wake, 100));
  };

  new ResizeObserver(() => {
    document.body.style.setProperty("--argp-top", `${top.offsetHeight}px`);
  }).observe(top);
  const late = setTimeout(
    () => say("This is still starting. If that stays so, check your connection and reload the page."),
    1000 * LATE_SECONDS,
  );
  // No key or menu of JupyterLab may edit the notebook, and it has nothing to save on leaving.
  document.addEventListener("focusin", (event) => {
    event.target.setAttribute?.("data-lm-suppress-shortcuts", "true");
  });
  for (const kind of ["contextmenu", "beforeunload"]) {
    window.addEventListener(kind, (event) => event.stopImmediatePropagation(), true);
  }

  function giveUp(words) {
    clearTimeout(late);
    starting.firstElementChild.hidden = true;
    say(words);
  }
  until(() => failure() || starting.hidden).then(() => failure() && giveUp(failure()));

  try {
    await until(() => window.jupyterapp);
    await jupyterapp.restored;
    const panel = await jupyterapp.commands.execute("notebook:create-new", { kernelName: "python" });
    await panel.context.ready;
    await panel.sessionContext.ready;
    const cell = panel.content.widgets[0].model;
    cell.sharedModel.setSource(CODE);
    await jupyterapp.commands.execute("notebook:run-cell");
    const fault = cell.outputs.toJSON().find((output) => output.output_type === "error");
    if (fault) throw new Error(fault.evalue);
    await until(() => panel.node.querySelector(".widget-upload"));
    document.body.classList.add("argp-ready");
    starting.hidden = true;
  } catch (error) {
    giveUp(`This page could not start. Check your connection, and reload it. (${error.message})`);
  } finally {
    clearTimeout(late);
  }
})();
