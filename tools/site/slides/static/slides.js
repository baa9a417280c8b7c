// Starts reveal.js, and shares the keyboard and the printer between it and the explorers.
window.MathJax = {
  options: { enableMenu: false, ignoreHtmlClass: "notes|speaker-notes|aria-status|caption" },
  chtml: { matchFontHeight: false }, // a hidden slide has no height to match
};

const control = () => document.activeElement.closest("argp-explorer :is(input, select)");

Reveal.initialize({
  width: 1280,
  height: 720,
  margin: 0,
  minScale: 0.1,
  maxScale: 4,
  center: false,
  display: "flex",
  transition: "none",
  controls: false,
  hash: true,
  slideNumber: "c/t",
  scrollActivationWidth: null,
  defaultTiming: 60, // without one, the speaker's window has no clock for the pace
  pdfSeparateFragments: false,
  keyboardCondition: () => !control(),
  plugins: [RevealNotes],
});

// A control that was moved by hand gives the keys back, or the next click of a remote would move
// it again. One that was reached with Tab keeps the arrows.
let byHand = false;
const release = () => byHand && control()?.blur();
addEventListener("pointerdown", () => (byHand = true), true);
addEventListener("change", release);
addEventListener("click", (event) => event.target.matches("input") && release());
addEventListener(
  "keydown",
  (event) => {
    if (event.key === "Tab") byHand = false;
    if (["PageDown", "PageUp"].includes(event.key)) control()?.blur();
  },
  true,
);

// A browser loads a font only once it is shown, and prints without waiting for one.
addEventListener("load", async () => {
  await MathJax.startup.promise;
  document.fonts.forEach((font) => font.load());
});

// The class "print-pdf" switches off reveal.js's styles for paper, which are made for plain text.
for (const [event, isOn] of [["beforeprint", true], ["afterprint", false]]) {
  addEventListener(event, () => {
    if (Reveal.isPrintView()) return;
    const classes = document.documentElement.classList;
    for (const name of ["print-pdf", "on-paper"]) classes.toggle(name, isOn);
  });
}
