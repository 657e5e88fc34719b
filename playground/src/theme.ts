/** Light or dark: as the system is, until the user chooses. */

import { part } from "./dom";
import { attempt } from "./programs/shelf";

const KEY = "lingua-playground:theme";

export function connectTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = attempt(() => localStorage.getItem(KEY));
  const isDark = () => (chosen ? chosen === "dark" : system.matches);
  const apply = () => {
    document.documentElement.style.colorScheme = isDark() ? "dark" : "light";
    part("theme").setAttribute("aria-pressed", String(isDark()));
  };
  system.addEventListener("change", apply);
  part("theme").addEventListener("click", () => {
    const theme = (chosen = isDark() ? "light" : "dark");
    attempt(() => localStorage.setItem(KEY, theme));
    apply();
  });
  apply();
}
