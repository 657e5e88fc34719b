/** The prover's worker. Z3 is fetched at its first use. */

import { reasonOf } from "../notices";
import { download } from "./download";
import type { Loader } from "./loading";
import type { Questions } from "./protocol";
import { Interrupted, Python } from "./python";

/** The prover's budgets count steps. As with the command, the clock is only a backstop. */
const PATIENCE_MS = 120_000;

export class Prover {
  private readonly python = new Python();
  private started = false;
  private downloading: AbortController | undefined;

  constructor(private readonly loader: Loader) {}

  /** It fails with `Interrupted` after `stop`. */
  async load(progress: (fraction: number) => void): Promise<void> {
    if (this.started) return;
    const downloading = new AbortController();
    this.downloading = downloading;
    try {
      const { workerUrl, files } = await this.loader.runtime;
      const { prover } = await download({ prover: BUILT.prover }, progress, downloading);
      // If it fails to start, the first question tries again and says why.
      this.python.start({ workerUrl, files: { ...files, prover } }).catch(console.warn);
      this.started = true;
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      throw new Error(`The prover did not load (${reasonOf(error)}).`, { cause: error });
    }
  }

  async ask<Question extends "prove" | "annotate">(
    question: Question,
    parameters: Questions[Question][0],
    progress?: (soFar: Questions[Question][1]) => void,
  ): Promise<Questions[Question][1]> {
    const backstop = setTimeout(() => this.python.interrupt(), PATIENCE_MS);
    try {
      return await this.python.ask(question, parameters, progress);
    } finally {
      clearTimeout(backstop);
    }
  }

  stop(): void {
    this.downloading?.abort(new Interrupted());
    this.python.cancelAll();
  }
}
