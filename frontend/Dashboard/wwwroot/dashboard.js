// @ts-check
// The other half of Browser.cs.

const themeKey = "energymesh.theme";
const plotlyScript = "_content/Plotly.Blazor/plotly-basic-3.7.0.min.js";

/**
 * @typedef {object} Plotly
 * @property {(canvas: Element, figure: object) => Promise<unknown>} react
 * @property {(canvas: Element, change: object) => Promise<unknown>} relayout
 * @property {(canvas: Element) => void} purge
 */

/** @type {Promise<Plotly> | undefined} */
let plotlyLoading;

/** @type {Set<Element>} The charts that are finished. Plotly holds on to each until it is purged. */
const drawnCharts = new Set();

const energyMesh = {
  /** @returns {boolean} The user's last choice, or else the system's. */
  prefersDark() {
    const choice = withStorage((storage) => storage.getItem(themeKey));
    return choice ? choice === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  },

  /**
   * @param {boolean} isDark
   * @returns {void}
   */
  rememberTheme(isDark) {
    withStorage((storage) => storage.setItem(themeKey, isDark ? "dark" : "light"));
  },

  /**
   * @param {string} key
   * @param {string} text
   * @returns {void}
   */
  remember(key, text) {
    withStorage((storage) => storage.setItem(`energymesh.${key}`, text));
  },

  /**
   * @param {string} key
   * @returns {string | null}
   */
  recall(key) {
    return withStorage((storage) => storage.getItem(`energymesh.${key}`));
  },

  /** @returns {string} An IANA name. */
  timeZone() {
    return Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";
  },

  /**
   * @param {string} fileName
   * @param {{ arrayBuffer(): Promise<ArrayBuffer> }} content
   * @returns {Promise<void>}
   */
  async save(fileName, content) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([await content.arrayBuffer()]));
    link.download = fileName;
    link.click();
    URL.revokeObjectURL(link.href);
  },

  /**
   * The user may leave the page at any time, also while Plotly's script is on its way.
   * @param {Element | null} canvas
   * @param {string} figure
   * @returns {Promise<void>}
   */
  async draw(canvas, figure) {
    const plotly = await (plotlyLoading ??= loadPlotly());
    for (const left of [...drawnCharts].filter((chart) => !chart.isConnected)) {
      drawnCharts.delete(left);
      plotly.purge(left);
    }

    if (canvas?.isConnected) {
      drawnCharts.delete(canvas);
      await plotly.react(canvas, JSON.parse(figure));
      drawnCharts.add(canvas);
      await shareScales(plotly, [...drawnCharts].filter((chart) => canvas.closest(".sides")?.contains(chart)));
    }
  },

  /**
   * Moves to the page's heading, unless the user has already got to something on the page.
   * @returns {void}
   */
  focusPage() {
    const main = document.querySelector("main");
    if (main && !main.contains(document.activeElement)) {
      const start = main.querySelector("h1:not(.unseen)") ?? main;
      start.setAttribute("tabindex", "-1");
      /** @type {HTMLElement} */ (start).focus({ preventScroll: true });
    }
  },

  /** @returns {void} */
  focusFirstError() {
    const marked = document.querySelector("[aria-invalid=true], [data-field] > .fault");
    /** @type {HTMLElement | null | undefined} */
    const input = marked?.closest("[data-field]")?.querySelector("input, textarea");
    input?.closest("details")?.setAttribute("open", "");
    input?.focus({ preventScroll: true });
    input?.scrollIntoView({ block: "center" });
  },
};

/**
 * Gives two charts the same upright axes, so that their heights can be compared. Only Plotly knows their ranges.
 * @param {Plotly} plotly
 * @param {Element[]} charts
 * @returns {Promise<void>}
 */
async function shareScales(plotly, charts) {
  for (const name of charts.length === 2 ? ["yaxis", "yaxis2"] : []) {
    const axes = charts.map((chart) => Reflect.get(chart, "layout")[name]);
    if (axes.every((axis) => axis?.type !== "category" && axis?.range?.[0] < axis?.range?.[1])) {
      const ends = axes.flatMap((axis) => axis.range);
      const change = () => ({ [`${name}.range`]: [Math.min(...ends), Math.max(...ends)] });
      await Promise.all(charts.map((chart) => plotly.relayout(chart, change())));
    }
  }
}

/** @returns {Promise<Plotly>} */
function loadPlotly() {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = plotlyScript;
    script.onload = () => resolve(Reflect.get(window, "Plotly"));
    script.onerror = () => {
      plotlyLoading = undefined;
      reject(new Error(`${plotlyScript} could not be loaded.`));
    };
    document.head.append(script);
  });
}

/**
 * A browser that blocks site data throws on any use of its storage. The page then goes without.
 * @template T
 * @param {(storage: Storage) => T} use
 * @returns {T | null}
 */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

Object.assign(window, { energyMesh });
