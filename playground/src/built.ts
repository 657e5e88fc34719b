/** What the build reads from the rest of the repository, and puts into the page as the constant `BUILT`. */

export interface TourStep {
  slug: string;
  title: string;
  html: string;
  program: string;
}

export interface Example {
  name: string;
  description: string;
  text: string;
}

export interface Asset {
  url: string;
  bytes: number;
}

export interface Built {
  tour: TourStep[];
  examples: Example[];
  runtime: Record<"worker" | "wasm" | "library" | "core", Asset>;
  /** The prover with Z3. */
  prover: Asset;
  /** What the values of a run may take. */
  runMegabytes: number;
}

declare global {
  const BUILT: Built;
}
