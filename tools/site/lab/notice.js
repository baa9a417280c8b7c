// JupyterLite shows only a small dot while Python loads. This notice says what is going on.
import { failure } from "./failure.js";
import { hasRun, isReady, isRunning } from "./running.js";

const LATE_SECONDS = 120;
const READY = "Python is ready.";
const notice = document.createElement("div");
const text = document.createElement("span");
const run = document.createElement("button");
const close = document.createElement("button");
notice.id = "argp-loading";
notice.style.cssText =
  "position:fixed;z-index:9000;left:50%;bottom:40px;transform:translateX(-50%);display:none;" +
  "gap:12px;align-items:center;box-sizing:border-box;width:max-content;max-width:94vw;" +
  "padding:12px 16px;border-radius:6px;color:#fff;font:16px/1.4 sans-serif";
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

const starts = new WeakMap(); // what is known of each open notebook since its Python last started

function startOf(panel) {
  const begin = () => starts.set(panel, { since: Date.now() });
  if (!starts.has(panel)) {
    begin();
    panel.sessionContext.statusChanged.connect((_, status) => status === "restarting" && begin());
  }
  return starts.get(panel);
}

function message(session, start) {
  start.wasReady ||= isReady(session);
  if (!start.wasReady) {
    if (failure()) return failure();
    if (Date.now() - start.since > 1000 * LATE_SECONDS) {
      return "Python is still loading. If this stays, check your connection and reload the page.";
    }
    return isRunning(session)
      ? "Loading Python into your browser. The cells will run as soon as it is ready."
      : "Loading Python into your browser. That can take a minute; you can read on meanwhile.";
  }
  if (isRunning(session)) return "Running the cells. A slider may be slow until all are done.";
  start.isClosed ||= hasRun(session);
  return READY;
}

export function showNotice(app, panel) {
  if (!notice.isConnected) document.body.append(notice);
  if (!panel) {
    notice.style.display = "none";
    return;
  }
  const start = startOf(panel);
  // On a phone, the list of files opens just after the lesson and leaves it no room.
  if (Date.now() - start.since < 3000 && window.innerWidth < 760) app.shell.collapseLeft();
  const said = message(panel.sessionContext, start);
  const hasFailed = said === failure();
  const closed = hasFailed ? "isFailureClosed" : "isClosed"; // a failure shows even so
  notice.style.display = start[closed] ? "none" : "flex";
  notice.style.background = hasFailed ? "#9c2f00" : "#00507d";
  if (!start[closed] && text.textContent !== said) text.textContent = said;
  run.hidden = said !== READY;
  progress.hidden = said === READY || hasFailed;
  run.onclick = () => app.commands.execute("notebook:run-all-cells");
  close.onclick = () => (start[closed] = true);
}
