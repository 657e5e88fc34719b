/** Light or dark: as the system is, until the user chooses. The choice holds for the manual's pages too. */

import { attempt } from "./storage";

const KEY = "lingua-playground:theme";

export function connectTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const stored = () => attempt(() => localStorage.getItem(KEY));
  const toggle = () => document.getElementById("theme");
  let chosen = stored();
  const isDark = () => (chosen ? chosen === "dark" : system.matches);
  const apply = () => {
    document.documentElement.style.colorScheme = isDark() ? "dark" : "light";
    toggle()?.setAttribute("aria-pressed", String(isDark()));
  };
  system.addEventListener("change", apply);
  addEventListener("DOMContentLoaded", apply);
  addEventListener("storage", ({ key }) => {
    if (key !== KEY) return;
    chosen = stored();
    apply();
  });
  addEventListener("click", (event) => {
    if (!toggle()?.contains(event.target as Node)) return;
    const theme = isDark() ? "light" : "dark";
    chosen = theme;
    attempt(() => localStorage.setItem(KEY, theme));
    apply();
  });
  apply();
}
