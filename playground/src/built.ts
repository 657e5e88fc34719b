/** What the build reads from the rest of the repository, and puts into the page as the constant `BUILT`. */

export interface Grammar {
  keywords: string[];
  /** A pattern for the flag `v`, with the groups `comment`, `string`, `number` and `name`. */
  token: string;
}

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
  grammar: Grammar;
  tour: TourStep[];
  examples: Example[];
  runtime: Record<"worker" | "wasm" | "library" | "core", Asset>;
}

declare global {
  const BUILT: Built;
}
