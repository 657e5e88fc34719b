/**
 * The build writes this into every page, so it runs before anything is drawn, and even if the main script never comes.
 * It sets the theme, and says so when the playground has not started.
 */

import { connectTheme } from "./theme";

const PATIENCE_MS = 15_000;

/** The main script removes the message's box once it has started, and the manual's pages have none. */
function sayNotStarted(reason: string): void {
  const box = document.getElementById("not-started");
  if (!box) return;
  box.querySelector("span")!.textContent = `${reason} Your saved programs are not affected.`;
  box.querySelector("button")!.onclick = () => location.reload();
  box.hidden = false;
}

connectTheme();
const timer = setTimeout(() => sayNotStarted("The playground is taking long to load."), PATIENCE_MS);
// By then a deferred script has run, or has failed.
addEventListener("DOMContentLoaded", () => {
  clearTimeout(timer);
  sayNotStarted("The playground did not load: the connection failed, or this browser is too old for it.");
});
