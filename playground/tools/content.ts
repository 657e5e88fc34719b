/** The tour, the examples and the manual's pages, made from tour.md, docs/ and examples/. */

import MarkdownIt, { type Token } from "markdown-it";
import type { Example, TourStep } from "../src/built";

const markdown = MarkdownIt();
const PROGRAM_LINK = /^Program: \[.*\]\(\.\.\/docs\/tutorial\.md#(.*)\)$/;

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
      const [, file = "", anchor = ""] = /^(?:\.\.\/docs\/)?([^#]*)(#.*)?$/.exec(href) ?? [];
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

/** The parts of a page that `##` headings start. */
function sectionsOf(tokens: Token[]): { title: string; body: Token[] }[] {
  const starts = tokens.flatMap((token, index) => (token.type === "heading_open" && token.tag === "h2" ? [index] : []));
  return starts.map((start, number) => ({
    title: plainText(tokens[start + 1]),
    body: tokens.slice(start + 3, starts[number + 1]),
  }));
}

function isProgram({ type, info, content }: Token): boolean {
  return type === "fence" && info.trim() === "lingua" && content.includes("begin-program");
}

/** Each step's first paragraph links to a section of the tutorial, whose first whole program is the step's. */
export function readTour(tour: string, tutorial: string, pages: string[]): TourStep[] {
  const lessons = sectionsOf(markdown.parse(tutorial, {}));
  return sectionsOf(parse(tour, pages, "docs/", "_blank")).map(({ title, body }) => {
    const anchor = PROGRAM_LINK.exec(body[1]?.content ?? "")?.[1];
    const program = lessons.find((lesson) => slugOf(lesson.title) === anchor)?.body.find(isProgram)?.content;
    if (!program) throw new Error(`The tour's step “${title}” links to no program of docs/tutorial.md.`);
    return { slug: slugOf(title), title, html: render(body.slice(3)), program };
  });
}

export function readExample(file: string, text: string): Example {
  return { name: file.replace(/\.lingua$/, ""), description: /^\s*#\s*(.*)/m.exec(text)?.[1] ?? "", text };
}

export function manualPage(source: string, pages: string[]): { title: string; body: string } {
  const tokens = parse(source, pages, "");
  for (const [index, token] of tokens.entries()) {
    if (token.type === "heading_open") token.attrSet("id", slugOf(plainText(tokens[index + 1])));
  }
  return { title: markdown.utils.escapeHtml(plainText(tokens[1])), body: render(tokens) };
}
