// The kernel's worker loads this in place of pyodide.js. It starts the real Pyodide, but unpacks
// the packages itself: Pyodide would link all of SciPy's compiled modules at once, where Python
// links each when it is imported. Pyodide would also carry on after a failed download.
// The settings come from kernel.py. `packages` is for JupyterLite, not for Pyodide.
self.loadPyodide = async ({ packages, kit, siteURL, ...options }) => {
  const realFetch = self.fetch;

  // lab/failure.js hears this. The promise never settles, so the kernel never counts as ready.
  function fail(address, error) {
    console.error(error);
    self.postMessage({ argpFailure: String(address).split("/").pop().split("-")[0] });
    return new Promise(() => {});
  }

  async function download(address, request) {
    try {
      const response = await realFetch(address, request);
      if (!response.ok) throw new Error(`${address}: status ${response.status}`);
      return response;
    } catch (error) {
      return fail(address, error);
    }
  }

  // For Pyodide's own downloads, which may also break off halfway.
  async function watchedFetch(address, request) {
    const response = await download(address, request);
    response.clone().arrayBuffer().catch((error) => fail(address, error));
    return response;
  }

  async function bytesOf({ address, sha256 }) {
    const digest = sha256?.match(/../g).map((digits) => String.fromCharCode(parseInt(digits, 16)));
    const response = await download(address, digest && { integrity: `sha256-${btoa(digest.join(""))}` });
    return response.arrayBuffer().catch((error) => fail(address, error));
  }

  // Entries of Pyodide's list of packages, with all that they depend on.
  async function fromPyodide(names) {
    const { packages } = await (await download(`${options.indexURL}pyodide-lock.json`)).json();
    const found = new Set(names.filter((name) => name in packages)); // a local copy may lack lzma
    for (const name of found) {
      for (const other of packages[name].depends) found.add(other.toLowerCase().replace(/_/g, "-"));
    }
    const entries = [...found].map((name) => packages[name]);
    return entries.map((entry) => ({ ...entry, address: options.indexURL + entry.file_name }));
  }

  async function start() {
    importScripts(`${options.indexURL}pyodide.js`); // which replaces self.loadPyodide
    const bytecode = Promise.all(kit.bytecode.map((name) => bytesOf({ address: siteURL + name })));
    const needed = await fromPyodide(kit.packages);
    const linked = needed.filter((one) => one.package_type !== "package").map((one) => one.name);
    const wheels = [
      ...needed.filter((one) => one.package_type === "package"),
      ...kit.wheels.map((name) => ({ address: siteURL + name })),
    ];
    const moduleOf = (wheel) =>
      kit.late.find((name) => wheel.address.split("/").pop().startsWith(`${name.toLowerCase()}-`));
    // Python needs the bytecode first, and can then start while the wheels arrive.
    const early = wheels
      .filter((wheel) => !moduleOf(wheel))
      .map((wheel) => ({ ...wheel, bytes: bytecode.then(() => bytesOf(wheel)) }));

    const pyodide = await self.loadPyodide({
      ...options,
      packages: linked,
      env: { ...options.env, PYTHONPATH: kit.bytecode.map((name) => `/${name}`).join(":") },
      async fsInit(FS) {
        for (const [index, bytes] of (await bytecode).entries()) {
          FS.writeFile(`/${kit.bytecode[index]}`, new Uint8Array(bytes), { canOwn: true });
        }
      },
    });
    const lacking = linked.find((name) => !pyodide.loadedPackages[name]);
    if (lacking) return fail(lacking, "Pyodide could not load it.");

    for (const { address, bytes } of early) {
      try {
        pyodide.unpackArchive(await bytes, "zip", { extractDir: kit.folder });
      } catch (error) {
        return fail(address, error);
      }
    }
    // Or Pyodide would fetch them again for a cell that imports them.
    for (const { name } of needed) pyodide.loadedPackages[name] = "default channel";
    const late = wheels.filter(moduleOf).map((one) => [moduleOf(one), one.address, one.sha256 ?? ""]);
    pyodide.runPython(
      `import importlib; importlib.invalidate_caches()
import argp_late; argp_late.offer(${JSON.stringify(late)})`,
      { globals: pyodide.toPy({}) },
    );
    return pyodide;
  }

  self.fetch = watchedFetch;
  try {
    return await start();
  } catch (error) {
    return fail("Pyodide", error);
  } finally {
    self.fetch = realFetch;
  }
};
