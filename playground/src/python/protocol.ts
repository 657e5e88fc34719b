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
  /** After Enter: the width of the margin that the user then typed. */
  columns: number;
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

/** What to run. */
export interface Start {
  /** Empty for the main program. */
  call: string;
  /** Whether the prover has shown that it never ends. */
  endless: boolean;
}

/** A call under way, or the main program, whose `routine` is null. */
export interface Frame {
  routine: string | null;
  depth: number;
  variables: { name: string; value: string }[];
}

/** A run after `step` steps. */
export interface Moment {
  step: number;
  /** What runs next, unless the run has ended or just failed. */
  next: Span | null;
  /** The innermost call. At the end of a run that failed in a call: that call, and then the main program. */
  frames: Frame[];
  error: Problem | null;
  /** At the end of a function's call. */
  result: string | null;
}

/** One node, which reads `left = outcome`. The `reason` is the line of the clause that decided. */
export interface Derivation {
  status: "evaluated" | "folded" | "auxiliary" | "skipped" | "stopped" | "cut";
  left: string;
  outcome: string;
  failed: boolean;
  reason: string;
  note: Message;
  parts: Derivation[];
}

export interface Explanation extends Span {
  /** In which state the tree begins, or why there is none. */
  caption: string;
  tree: Derivation | null;
  clause: { meaning: Message; text: string };
}

/** A moment of a run of the main program, or of `call` if that is not empty. */
export interface SliderPosition {
  call: string;
  step: number;
}

/** A procedure or function, placed at its name; or the main program, whose `name` is null. */
export interface Subject extends Span {
  name: string | null;
}

export interface Proof {
  answer: "proved" | "vacuous" | "fails" | "unknown";
  headline: Message;
  /** The failing runs and the open conditions. */
  problems: Problem[];
  remarks: Message[];
  failure: Start | null;
  canAnnotate: boolean;
}

export interface Questions {
  check: [{ text: string }, { problems: Problem[]; colours: Colour[] }];
  review: [{ text: string }, { problems: Problem[]; values: LiveValue[] }];
  concrete: [{ text: string }, Concrete | Refusal];
  format: [{ text: string }, { edits: Edit[] } | Refusal];
  indent: [{ text: string; keys: Key[] }, Edit[]];
  hover: [{ text: string; offset: number }, Hover | null];
  complete: [{ text: string; offset: number }, Span & { proposals: Proposal[] }];
  run: [{ text: string; call: string; endless: boolean }, Moment];
  moment: [{ text: string; call: string; step: number }, Moment];
  explain: [{ text: string; start: number; end: number; depth: number; at: SliderPosition | null }, Explanation | null];
  subjects: [{ text: string }, { subjects: Subject[] } | Refusal];
  prove: [{ text: string; index: number }, Proof];
  annotate: [{ text: string; index: number }, { edits: Edit[] } | Refusal];
}

export type PythonFiles = Record<"wasm" | "library" | "core", Blob> & { prover?: Blob };

export type ToWorker =
  { kind: "start"; files: PythonFiles } | { kind: "ask"; question: keyof Questions; parameters: string };

export type FromWorker =
  { kind: "progress"; json: string } | { kind: "answer"; json: string } | { kind: "failure"; reason: string };
