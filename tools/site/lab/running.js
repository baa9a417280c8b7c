// JupyterLab wipes the output of all cells that are to run at once, and while Python loads it
// does not even run them. Here each cell keeps its output until Python is ready for it.
const DRAWING_SECONDS = 2; // a widget shows a little after its cell has ended
const queues = new WeakMap(); // for each session, the cells that wait or run
const used = new WeakSet();

export const isReady = (session) => ["idle", "busy"].includes(session.kernelDisplayStatus);
export const isRunning = (session) => queues.get(session)?.turns.size > 0;
export const hasRun = (session) => used.has(session);

export function runInTurns({ commands, shell }) {
  let isPatched = false;
  const execute = commands.execute.bind(commands);
  commands.execute = (command, ...rest) => {
    const panel = shell.currentWidget;
    if (command === "notebook:interrupt-kernel") cancel(panel?.sessionContext);
    // Every way of running ends in CodeCell.execute, and only a cell leads to that class.
    const cell = !isPatched && panel?.content?.widgets?.find((one) => one.model?.type === "code");
    if (cell) {
      const run = cell.constructor.execute;
      cell.constructor.execute = (...request) => enqueue(run, ...request);
      isPatched = true;
    }
    const session = panel?.sessionContext;
    const isEarly = () => session.hasNoKernel && !session.isReady && !session.isDisposed;
    if (session && /^notebook:(run|restart)-/.test(command) && isEarly()) {
      // The lesson shows before it has chosen a kernel, and the reader would be asked for one.
      return waitWhile(isEarly).then(() => execute(command, ...rest));
    }
    return execute(command, ...rest);
  };
}

function enqueue(run, cell, session, metadata) {
  if (!used.has(session)) {
    used.add(session);
    session.statusChanged.connect((_, status) => {
      if (["restarting", "terminating", "dead"].includes(status)) cancel(session);
    });
  }
  if (!queues.has(session)) queues.set(session, { turns: new Set(), last: Promise.resolve() });
  const queue = queues.get(session);
  const turn = { cell };
  queue.turns.add(turn);
  cell.model.executionState = "running"; // the prompt [*]

  async function take() {
    await waitWhile(() => queue.turns.has(turn) && !isReady(session) && !session.isDisposed);
    // JupyterLab knows a cell that was not run by this first word.
    if (!queue.turns.has(turn)) throw new Error("Canceled");
    if (cell.isDisposed) return undefined;
    const reply = await keepingHeight(cell.node, () => run(cell, session, metadata));
    if (reply?.content.status === "error" && queues.get(session) === queue) cancel(session);
    return reply;
  }

  const reply = queue.last.then(take).finally(() => queue.turns.delete(turn));
  queue.last = reply.catch(() => {});
  return reply;
}

async function waitWhile(isSo) {
  while (isSo()) await new Promise((wake) => setTimeout(wake, 50));
}

function cancel(session) {
  const turns = queues.get(session)?.turns;
  for (const { cell } of turns ?? []) if (!cell.isDisposed) cell.model.executionState = "idle";
  turns?.clear();
  queues.delete(session);
}

// Or the text below would jump up when the old output goes, and down when the new one comes.
async function keepingHeight(node, run) {
  const output = node.querySelector(".jp-Cell-outputWrapper");
  if (!output) return run();
  output.style.minHeight = `${output.offsetHeight}px`;
  try {
    return await run();
  } finally {
    setTimeout(() => (output.style.minHeight = ""), 1000 * DRAWING_SECONDS);
  }
}
