// Checks a number on the page. It follows argp_lib/course/_judge_number.py, and a test holds the two together.
(() => {
  const NEAR = 0.1;
  const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
  const FRACTION = /^([-+]?\d+)\/(\d+)$/;
  const YES_OR_NO = new Map(Object.entries({ yes: true, true: true, no: false, false: false }));

  // A comma may mark the decimals or the thousands.
  function possibleValues(answer) {
    const bare = answer.replace(/[\s_']/g, "").replaceAll("−", "-");
    const [text, unit] = bare.endsWith("%") ? [bare.slice(0, -1), 100] : [bare, 1];
    const spellings = [text];
    if (/^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text)) spellings.push(text.replaceAll(",", ""));
    if (/^[-+]?(\d*|\d{1,3}(\.\d{3})+),\d+$/.test(text)) {
      spellings.push(text.replaceAll(".", "").replace(",", "."));
    }
    const values = spellings.map((spelling) => {
      const [, above, below] = spelling.match(FRACTION) ?? [];
      return (DECIMAL.test(spelling) ? Number(spelling) : above / below) / unit;
    });
    return values.filter(Number.isFinite);
  }

  function accepts({ right, tolerance, shortened }, value) {
    const isSame = (short) => Math.abs(value - short) <= 1e-9 * Math.abs(short);
    return Math.abs(value - right) <= tolerance * Math.abs(right) || shortened.some(isSame);
  }

  function slip(number, value) {
    const { right, words } = number;
    if (number.countsUp && right - 1 <= value && value < right) return words.round_up;
    const mended = { percent: value / 100, hundredth: value * 100, sign: -value, reciprocal: 1 / value };
    if (0 < right && right < 1) mended.complement = 1 - value;
    const name = Object.keys(mended).find((name) => accepts(number, mended[name]));
    if (name) return words[name];
    const isNear = Math.abs(value - right) <= NEAR * Math.abs(right) || value === number.oneDigit;
    return isNear ? words.near : words.other;
  }

  function judge(number, answer) {
    const said = YES_OR_NO.get(answer.toLowerCase());
    if (!answer) return "Type a number first.";
    if (said !== undefined && number.yesOrNo !== null) {
      const reply = said === number.yesOrNo ? "Correct." : `"${answer}" is not it.`;
      return `${reply} You can check the number behind it too.`;
    }
    const values = possibleValues(answer);
    if (!values.length) return "The answer is a single number, such as 0.35, 7/20 or 35%.";
    if (values.some((value) => accepts(number, value))) return "Correct.";
    return `${Number(values[0].toPrecision(4))} is not it. ${slip(number, values[0])}`;
  }

  customElements.define(
    "argp-exercise",
    class extends HTMLElement {
      connectedCallback() {
        if (this.querySelector("form")) return;
        const number = JSON.parse(this.dataset.number);
        const form = this.appendChild(document.createElement("form"));
        form.innerHTML = `<label>Your answer to ${this.dataset.exercise}
          <input autocomplete="off" autocapitalize="off" spellcheck="false" size="7"></label>
          <button>Check</button><p role="status"></p>`;
        const [input, reply] = form.querySelectorAll("input, p");
        input.oninput = () => (reply.textContent = "");
        form.onsubmit = (event) => {
          event.preventDefault();
          reply.textContent = judge(number, input.value.trim());
          reply.className = reply.textContent.startsWith("Correct") ? "correct" : "";
        };
      }
    },
  );
})();
