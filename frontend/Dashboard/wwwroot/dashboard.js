// @ts-check
// The other half of Browser.cs.

const themeKey = "energymesh.theme";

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

  /** @returns {void} */
  focusFirstError() {
    /** @type {HTMLElement | null} */
    const input = document.querySelector("[aria-invalid=true]");
    input?.closest("details")?.setAttribute("open", "");
    input?.focus({ preventScroll: true });
    input?.scrollIntoView({ block: "center" });
  },
};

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
