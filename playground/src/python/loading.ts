/** Downloads Python once, behind a progress bar, for all the workers that the page will ever start. */

import { onClick, part } from "../dom";
import { reasonOf } from "../notices";
import { download } from "./download";
import type { Python, Runtime } from "./python";

const DOWNLOAD_SHARE = 0.9;
const NOT_LOADED = "Python did not load. Press “Try again”, under the editor.";

export class Loader {
  /** That of the latest try. */
  runtime: Promise<Runtime>;

  /** `retried` is told when the user tries again, so that refused questions can be asked anew. */
  constructor(
    private readonly checker: Python,
    private readonly runner: Python,
    retried: () => void,
  ) {
    this.runtime = this.begin();
    onClick("retry", () => {
      this.runtime = this.begin();
      retried();
    });
  }

  private begin(): Promise<Runtime> {
    for (const python of [this.checker, this.runner]) python.refuse(undefined);
    const runtime = this.load();
    runtime.catch((error: Error) => {
      for (const python of [this.checker, this.runner]) python.refuse(error);
    });
    return runtime;
  }

  private async load(): Promise<Runtime> {
    const label = part("loading-label");
    const bar = part<HTMLProgressElement>("loading-bar");
    part("loading").hidden = false;
    part("retry").hidden = true;
    bar.hidden = false;
    bar.value = 0;
    label.textContent = "Loading Python. You can type already.";
    try {
      const { worker, ...files } = await download(BUILT.runtime, (fraction) => (bar.value = fraction * DOWNLOAD_SHARE));
      const runtime = { workerUrl: URL.createObjectURL(new Blob([worker], { type: "text/javascript" })), files };
      label.textContent = "Starting Python. You can type already.";
      await this.checker.start(runtime);
      part("loading").hidden = true;
      // Second, so that it does not delay the first check. If it fails, Run tries again and says why.
      this.runner.start(runtime).catch(console.warn);
      return runtime;
    } catch (error) {
      label.textContent = `Python did not load, so nothing can be checked or run (${reasonOf(error)}).`;
      part("retry").hidden = false;
      bar.hidden = true;
      throw new Error(NOT_LOADED, { cause: error });
    }
  }
}
