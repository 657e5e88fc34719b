/** The tour, the examples and the manual's pages, made from docs/ and examples/. */

import MarkdownIt, { type Token } from "markdown-it";
import type { Example, TourStep } from "../src/built";

const markdown = MarkdownIt();
const PROGRAM_IN_EDITOR = `<p class="step-program"><span>The program is in the editor.</span></p>\n`;
const PROVING_NOTE = `<p class="callout" role="note"><strong>Proving needs the installed tools.</strong> The prover cannot run in a
browser. Here you can check and run this program; to prove it, download it and use <code>lingua prove</code>.</p>\n`;

// What scrolls must be within the keyboard's reach.
markdown.renderer.rules.table_open = () => `<table tabindex="0">\n`;
const plainFence = markdown.renderer.rules.fence!;
markdown.renderer.rules.fence = (...fence) => plainFence(...fence).replace("<pre", `<pre tabindex="0"`);

function plainText(inline: Token | undefined): string {
  return inline?.children?.map((child) => child.content).join("") ?? "";
}

/** As GitHub makes a heading's anchor. */
function slugOf(title: string): string {
  return title
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

/** A link to a page of the manual leads to its copy under `folder`. Any other relative link becomes its text. */
function parse(source: string, pages: string[], folder: string, target?: string): Token[] {
  const tokens = markdown.parse(source, {});
  for (const { children } of tokens) {
    let opener: Token | undefined;
    for (const token of children ?? []) {
      if (token.type === "image") token.attrSet("src", folder + String(token.attrGet("src")));
      if (token.type === "link_close") token.hidden = opener?.hidden ?? false;
      if (token.type !== "link_open") continue;
      opener = token;
      const href = String(token.attrGet("href"));
      const [, page, anchor = ""] = /^([^#]*)(#.*)?$/.exec(href) ?? [];
      const file = page || (folder && "tutorial.md");
      if (pages.includes(file)) token.attrSet("href", folder + file.replace(/\.md$/, ".html") + anchor);
      else token.hidden = !!file && !/^https?:/.test(href);
      if (target) token.attrSet("target", target);
    }
  }
  return tokens;
}

function render(tokens: Token[]): string {
  return markdown.renderer.render(tokens, markdown.options, {});
}

export function readTour(tutorial: string, pages: string[]): TourStep[] {
  const tokens = parse(tutorial, pages, "docs/", "_blank");
  const starts = tokens.flatMap((token, index) => (token.type === "heading_open" && token.tag === "h2" ? [index] : []));
  let program = "";
  return starts.map((start, number) => {
    const title = plainText(tokens[start + 1]);
    const body = tokens.slice(start + 3, starts[number + 1]);
    const at = body.findIndex(
      ({ type, info, content }) => type === "fence" && info.trim() === "lingua" && content.includes("begin-program"),
    );
    program = body[at]?.content ?? program;
    const text =
      at < 0
        ? render(body) + PROGRAM_IN_EDITOR
        : render(body.slice(0, at)) + PROGRAM_IN_EDITOR + render(body.slice(at + 1));
    const proves = body.some(({ content }) => /lingua\s+prove/.test(content));
    return { slug: slugOf(title), title, html: (proves ? PROVING_NOTE : "") + text, program };
  });
}

export function readExample(file: string, text: string): Example {
  return { name: file.replace(/\.lingua$/, ""), description: /^\s*#\s*(.*)/m.exec(text)?.[1] ?? "", text };
}

export function manualPage(source: string, pages: string[]): { title: string; body: string } {
  const tokens = parse(source, pages, "");
  tokens.forEach(
    (token, index) => token.type === "heading_open" && token.attrSet("id", slugOf(plainText(tokens[index + 1]))),
  );
  return { title: markdown.utils.escapeHtml(plainText(tokens[1])), body: render(tokens) };
}
