/** A line of the page's own above a line of the program: the prover's answer at a heading. */

import { Decoration, WidgetType } from "@codemirror/view";
import { Layer } from "./layer";

export interface Heading {
  /** Any offset in the line. */
  at: number;
  content: HTMLElement;
}

class HeadingWidget extends WidgetType {
  constructor(private readonly content: HTMLElement) {
    super();
  }
  override eq(other: HeadingWidget): boolean {
    return other.content === this.content;
  }
  toDOM(): HTMLElement {
    return this.content;
  }
}

export const headings = new Layer((all: Heading[], doc) =>
  all.map(({ at, content }) => {
    const widget = Decoration.widget({ widget: new HeadingWidget(content), block: true, side: -1 });
    return widget.range(doc.lineAt(at).from);
  }),
);
