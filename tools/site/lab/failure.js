// Hears from the kernel's worker (python.js) which download failed. JupyterLite tells nobody.
let failed = null;

window.Worker = class extends Worker {
  constructor(...settings) {
    super(...settings);
    failed = null; // a new try
    let hasSpoken = false;
    this.addEventListener("message", ({ data }) => {
      hasSpoken = true;
      failed ??= data?.argpFailure;
    });
    this.addEventListener("error", () => {
      if (!hasSpoken) failed ??= "its kernel";
    });
  }
};

export const failure = () =>
  failed &&
  `Python could not start: the download of ${failed} failed. ` +
    "Check your connection, and reload the page.";
