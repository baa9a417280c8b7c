// An explorer's output holds a widget and a picture. The widget dies with its Python, and
// JupyterLab would then still prefer it to the picture.
const WIDGET = "application/vnd.jupyter.widget-view+json";

function asStill(output) {
  if (!output.data?.[WIDGET]) return output;
  const { [WIDGET]: _, ...data } = output.data;
  return { ...output, data };
}

// On opening rather than on saving, so that it also holds for work that is saved already.
export function openWithStills(app) {
  const contents = app.serviceManager.contents;
  const get = contents.get.bind(contents);
  contents.get = async (...request) => {
    const file = await get(...request);
    const notebook = file.type === "notebook" && file.content;
    if (!notebook?.cells || notebook.metadata?.widgets) return file; // these can be restored
    const cells = notebook.cells.map((cell) =>
      cell.outputs ? { ...cell, outputs: cell.outputs.map(asStill) } : cell,
    );
    return { ...file, content: { ...notebook, cells } };
  };
}

export function stillsOnRestart(panel) {
  panel.sessionContext.statusChanged.connect((_, status) => {
    if (status !== "restarting") return;
    for (const { model } of panel.content.widgets) {
      const outputs = model.outputs?.toJSON() ?? [];
      if (outputs.some((one) => one.data?.[WIDGET])) model.outputs.fromJSON(outputs.map(asStill));
    }
  });
}
