// This version of JupyterLab takes the arrow keys for itself, even from a slider in focus.
document.addEventListener("focusin", (event) => {
  event.target.closest?.(".noUi-handle")?.setAttribute("data-lm-suppress-shortcuts", "true");
});

// JupyterLite shows only a small dot while Python loads. This notice says what is going on.
(() => {
  const LATE_SECONDS = 120;
  const notice = document.createElement("div");
  const text = document.createElement("span");
  const run = document.createElement("button");
  const close = document.createElement("button");
  notice.id = "argp-loading";
  notice.style.cssText =
    "position:fixed;z-index:9000;left:50%;bottom:40px;transform:translateX(-50%);display:none;" +
    "gap:12px;align-items:center;box-sizing:border-box;width:max-content;max-width:94vw;" +
    "padding:12px 16px;border-radius:6px;background:#00507d;color:#fff;font:16px/1.4 sans-serif";
  text.setAttribute("role", "status");
  run.textContent = "Run all cells";
  close.textContent = "×";
  close.setAttribute("aria-label", "Close this notice");
  for (const button of [run, close]) {
    button.style.cssText = "font:inherit;padding:6px 10px;cursor:pointer;flex:none";
  }
  const progress = document.createElement("progress");
  progress.style.cssText = "width:60px;flex:none";
  progress.setAttribute("aria-hidden", "true");
  notice.append(progress, text, run, close);

  const lessons = new WeakMap(); // what is known of each open notebook
  const current = () => window.jupyterapp?.shell.currentWidget;
  close.onclick = () => (lessons.get(current()).done = true);
  run.onclick = () => {
    // The command jumps to the last cell, but the reader wants to stay where they are.
    const notebook = current().content;
    const scroller = notebook.node.querySelector(".jp-WindowedPanel-outer");
    const [active, top] = [notebook.activeCellIndex, scroller.scrollTop];
    window.jupyterapp.commands.execute("notebook:run-all-cells");
    setTimeout(() => {
      notebook.activeCellIndex = active;
      scroller.scrollTop = top;
    }, 200);
  };

  function watch(panel) {
    const lesson = { since: Date.now(), done: false, hasRun: false };
    // A cell's prompt reads [*] from when it is sent until it has run.
    lesson.isWaiting = () =>
      [...panel.node.querySelectorAll(".jp-InputPrompt")].some((e) => e.textContent.includes("*"));
    lessons.set(panel, lesson);
    return lesson;
  }

  function message(panel) {
    const lesson = lessons.get(panel) ?? watch(panel);
    if (lesson.done) return null;
    const status = panel.sessionContext.kernelDisplayStatus;
    lesson.isReady ||= status === "idle" || status === "busy";
    if (!lesson.isReady) {
      const seconds = (Date.now() - lesson.since) / 1000;
      // On a phone, the list of files opens just after the lesson and leaves it no room.
      if (seconds < 3 && window.innerWidth < 760) window.jupyterapp.shell.collapseLeft();
      return seconds > LATE_SECONDS
        ? "Python is still loading. If this stays, check your connection and reload the page."
        : "Loading Python into your browser. That can take a minute; you can read on meanwhile.";
    }
    if (lesson.isWaiting()) {
      lesson.hasRun = true;
      return "Running the cells. The sliders answer when all are done.";
    }
    lesson.done = lesson.hasRun;
    return lesson.done ? null : "Python is ready.";
  }

  // JupyterLite drops the lesson from the address, and a reload would then not find it again.
  function keepInAddress(panel) {
    const address = new URL(location);
    if (!panel?.context || address.searchParams.get("path") === panel.context.path) return;
    address.searchParams.set("path", panel.context.path);
    history.replaceState(history.state, "", address);
  }

  setInterval(() => {
    const panel = current();
    keepInAddress(panel);
    const said = panel?.sessionContext && panel.content?.widgets ? message(panel) : null;
    if (!notice.isConnected) document.body.append(notice);
    notice.style.display = said ? "flex" : "none";
    if (said && text.textContent !== said) text.textContent = said;
    const isIdle = said === "Python is ready.";
    run.hidden = !isIdle;
    progress.hidden = isIdle;
  }, 300);
})();
