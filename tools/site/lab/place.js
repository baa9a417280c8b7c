// Where the reader is: which lesson, and where in it.
const linked = new URL(location).searchParams; // now, before JupyterLite rewrites the address
const READER_ACTS = ["wheel", "pointerdown", "keydown"];
const SETTLE_SECONDS = 3;

// When a cell above the screen changes its height, what is on the screen stays put.
export function holdPlace(notebook) {
  const scroller = notebook.outerNode;
  const edge = () => scroller.getBoundingClientRect().top;
  const depthOf = (node) => node.getBoundingClientRect().top - edge() + scroller.scrollTop;
  let anchor, depth;
  function hold() {
    if (!scroller.offsetHeight) return; // behind another tab
    const moved = anchor?.isConnected && anchor.offsetHeight ? depthOf(anchor) - depth : 0;
    if (Math.abs(moved) >= 1) scroller.scrollTop += moved;
    const cells = notebook.widgets.map((cell) => cell.node);
    anchor = cells.find((node) => node.getBoundingClientRect().bottom > edge() + 1);
    depth = anchor && depthOf(anchor);
  }
  scroller.style.overflowAnchor = "none"; // or a browser that does the same would do it twice
  scroller.addEventListener("scroll", hold);
  new ResizeObserver(hold).observe(notebook.viewportNode);
  notebook.model?.cells.changed.connect(() => (anchor = null)); // the reader may have moved it
}

export async function openAtLinkedCell(panel) {
  if (panel.context.path !== linked.get("path")) return;
  await panel.context.ready;
  await panel.revealed;
  const notebook = panel.content;
  const index = notebook.widgets.findIndex((cell) => cell.model.id === linked.get("cell"));
  linked.delete("cell");
  if (index < 0) return;
  notebook.activeCellIndex = index;
  const cell = notebook.widgets[index].node;

  // The cells around it are still being drawn. Follow it until the page has settled.
  let settled;
  const stop = () => growth.disconnect();
  const growth = new ResizeObserver(() => {
    cell.scrollIntoView({ block: "start" });
    clearTimeout(settled);
    if (cell.isConnected) settled = setTimeout(stop, 1000 * SETTLE_SECONDS);
  });
  growth.observe(notebook.viewportNode);
  for (const kind of READER_ACTS) addEventListener(kind, stop, { once: true, capture: true });
}

// These commands would select the last cell and scroll to it.
export function stayOnRunAll({ commands, shell }) {
  const execute = commands.execute.bind(commands);
  commands.execute = (command, ...rest) => {
    const notebook = shell.currentWidget?.content;
    if (!/^notebook:run-all-(cells|below)$/.test(command) || !notebook?.widgets) {
      return execute(command, ...rest);
    }
    const active = notebook.activeCellIndex;
    notebook.scrollToItem = async () => {};
    Object.defineProperty(notebook, "activeCellIndex", {
      configurable: true,
      get: () => active,
      set() {},
    });
    try {
      return execute(command, ...rest);
    } finally {
      delete notebook.scrollToItem; // which uncovers those of its class again
      delete notebook.activeCellIndex;
    }
  };
}

// JupyterLite drops the lesson from the address, and a reload would then not find it again.
export function keepInAddress(panel) {
  const address = new URL(location);
  const isKept = address.searchParams.get("path") === panel?.context?.path;
  if (!panel?.context || (isKept && !address.searchParams.has("cell"))) return;
  address.searchParams.set("path", panel.context.path);
  address.searchParams.delete("cell"); // another lesson may have a cell of the same name
  history.replaceState(history.state, "", address);
}
