import type { ts } from "../../../base/compiler/typescript.js";
import { type Part, type Slice, covers, isNeed, isSlice } from "./edit.js";
import { type Nested, editsIn } from "./nest.js";
import { guardStart, needsParentheses } from "./parentheses.js";

/** Applies the edits. Text that no edit touches is copied as it is. */
export function render(source: string, roots: readonly Nested[]): string {
  function renderSlice(slice: Slice, owner: Nested | undefined): string {
    const edits = editsIn(slice, owner, roots);
    const whole = slice.fit && wholeEdit(slice, edits);
    let text = "";
    let position = slice.start;
    for (const each of edits) {
      text += source.slice(position, each.start) + renderEdit(each, each === whole);
      position = each.end;
    }
    text += source.slice(position, slice.end);
    if (slice.indent) text = reindent(text, ...slice.indent);
    if (!slice.fit) return text;
    return needsParentheses(shapeOf(slice, owner), slice.fit.place) ? `(${text})` : text;
  }

  /** An edit that fills a slice stands in the slice's new place, which then decides on parentheses. */
  function renderEdit(nested: Nested, isMoved: boolean): string {
    const { parts, fit } = nested.edit;
    const text = parts.map((part) => renderPart(part, nested)).join("");
    if (!fit || isMoved) return text;
    const node = isSlice(fit.node) ? shapeOf(fit.node, nested) : fit.node;
    return guardStart(needsParentheses(node, fit.place) ? `(${text})` : text, fit.place);
  }

  function renderPart(part: Part, owner: Nested): string {
    if (typeof part === "string") return part;
    if (typeof part === "function") return part();
    return isNeed(part) ? (part.spelling ?? part.name) : renderSlice(part, owner);
  }

  /** The outermost node of a slice once it is rewritten. */
  function shapeOf(slice: Slice, owner: Nested | undefined): ts.Node {
    const whole = wholeEdit(slice, editsIn(slice, owner, roots));
    const node = whole?.edit.fit?.node ?? slice.fit?.node;
    if (!node) throw new Error("A slice that stands for an expression must name it");
    return isSlice(node) ? shapeOf(node, whole) : node;
  }

  return renderSlice({ start: 0, end: source.length }, undefined);
}

function wholeEdit(slice: Slice, edits: readonly Nested[]): Nested | undefined {
  return edits.find((each) => covers(each, slice) && each.edit.fit);
}

function reindent(text: string, from: string, to: string): string {
  return text.replaceAll(new RegExp(`\\n${from}(?=[^\\r\\n])`, "g"), () => `\n${to}`);
}
