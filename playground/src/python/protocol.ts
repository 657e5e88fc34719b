/** The questions that `lingua_playground.bridge` answers. Offsets count UTF-16 units, as CodeMirror's do. */

export interface Span {
  from: number;
  to: number;
}

export interface Edit extends Span {
  insert: string;
}

/** A key that was typed, and where it left the cursor. */
export interface Key {
  key: string;
  offset: number;
}

export interface Colour extends Span {
  type: string;
}

export type Message = { code: boolean; text: string }[];

export interface Fix {
  title: Message;
  edits: Edit[];
}

export interface Problem extends Span {
  severity: "error" | "warning" | "hint";
  code: string;
  message: Message;
  notes: Message[];
  related: (Span & { message: Message })[];
  fixes: Fix[];
}

export interface LiveValue {
  at: number;
  label: string;
}

export interface Hover extends Span {
  blocks: { kind: "code" | "comment" | "message" | "rule"; runs: Message }[];
}

export interface Proposal {
  label: string;
  kind: string;
  detail: string;
  documentation: Message;
  snippet: string;
  also: Edit | null;
}

export interface Concrete {
  text: string;
  colours: Colour[];
  /** Outer items come before the items inside them. */
  items: { source: Span; concrete: Span }[];
}

export interface Refusal {
  refusal: string;
}

/** A run after `step` steps. */
export interface Moment {
  step: number;
  /** What runs next, unless the run has ended. */
  next: Span | null;
  /** The innermost call under way, whose variables these are. */
  call: { name: string; depth: number } | null;
  variables: { name: string; value: string }[];
  error: Problem | null;
}

export interface Questions {
  check: [{ text: string }, { problems: Problem[]; colours: Colour[] }];
  review: [{ text: string }, { problems: Problem[]; values: LiveValue[] }];
  concrete: [{ text: string }, Concrete | Refusal];
  format: [{ text: string }, { edits: Edit[] } | Refusal];
  indent: [{ text: string; keys: Key[] }, Edit[]];
  hover: [{ text: string; offset: number }, Hover | null];
  complete: [{ text: string; offset: number }, Span & { proposals: Proposal[] }];
  run: [{ text: string }, Moment];
  moment: [{ text: string; step: number }, Moment];
}

export type PythonFiles = Record<"wasm" | "library" | "core", Blob>;

export type ToWorker =
  { kind: "start"; files: PythonFiles } | { kind: "ask"; question: keyof Questions; parameters: string };

export type FromWorker =
  { kind: "progress"; steps: number } | { kind: "answer"; json: string } | { kind: "failure"; reason: string };
