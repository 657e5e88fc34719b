/** Starts the two workers, behind a progress bar. */

import { onClick, part } from "../dom";
import { reasonOf } from "../notices";
import { download } from "./download";
import type { Python } from "./python";

const DOWNLOAD_SHARE = 0.9;

export function loadPython(checker: Python, runner: Python): void {
  const [box, label, retry] = [part("loading"), part("loading-label"), part("retry")];
  const bar = part<HTMLProgressElement>("loading-bar");

  async function load(): Promise<void> {
    retry.hidden = true;
    bar.hidden = false;
    label.textContent = "Loading Python. You can type already.";
    try {
      const runtime = await download((fraction) => (bar.value = fraction * DOWNLOAD_SHARE));
      label.textContent = "Starting Python. You can type already.";
      await checker.start(runtime);
      box.hidden = true;
      // Second, so that it does not delay the first check. If it fails, Run tries again and says why.
      runner.start(runtime).catch(console.warn);
    } catch (error) {
      label.textContent = `Python did not load, so nothing can be checked or run (${reasonOf(error)}).`;
      retry.hidden = false;
      bar.hidden = true;
    }
  }

  onClick("retry", load);
  void load();
}
