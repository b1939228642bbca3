import jsTokens, { type Token } from "js-tokens";

const OPENING = ["module", ".", "exports", "=", "{"];
const MODIFIERS = new Set(["async", "get", "set", "*"]);
const AFTER_KEY = new Set([":", ",", "(", "}"]);

/**
 * The keys of each `module.exports = { ... }` at the top of a file. Node's lexer stops at the first
 * value that is more than a name.
 */
export function literalKeys(text: string): string[] {
  if (!/^module\.exports\s*=\s*\{/m.test(text)) return [];
  const tokens = tokensOf(text);
  const keys: string[] = [];
  let pending: string[] = [];
  let depth = 0;
  let isInside = false;
  for (const [index, token] of tokens.entries()) {
    if (depth === 0) isInside = endsOpening(tokens, index);
    depth += depthChange(token);
    const startsProperty = depth === 1 && (token.value === "{" || token.value === ",");
    if (isInside && startsProperty) pending.push(...keyAt(tokens, index + 1));
    if (depth > 0) continue;
    // In `{ ... }[platform]`, the object is not what is exported.
    if (!/^[.[]/.test(tokens[index + 1]?.value ?? "")) keys.push(...pending);
    pending = [];
  }
  return keys.filter((key) => key !== "__proto__");
}

function tokensOf(text: string): Token[] {
  try {
    return [...jsTokens(text)].filter(({ type }) => !/Comment|Space|Terminator/.test(type));
  } catch {
    // A string of many megabytes overflows the tokenizer's stack.
    return [];
  }
}

function endsOpening(tokens: readonly Token[], index: number): boolean {
  const start = index + 1 - OPENING.length;
  const isStatement = !/^[.=,&|?:]/.test(tokens[start - 1]?.value ?? "");
  return isStatement && OPENING.every((value, offset) => tokens[start + offset]?.value === value);
}

function depthChange({ type, value }: Token): number {
  if (type === "TemplateHead" || (type === "Punctuator" && "([{".includes(value))) return 1;
  return type === "TemplateTail" || (type === "Punctuator" && ")]}".includes(value)) ? -1 : 0;
}

function keyAt(tokens: readonly Token[], index: number): string[] {
  const token = tokens[index];
  if (!token) return [];
  if (!AFTER_KEY.has(tokens[index + 1]?.value ?? "")) {
    return MODIFIERS.has(token.value) ? keyAt(tokens, index + 1) : [];
  }
  if (token.type === "StringLiteral") return [token.value.slice(1, -1).replaceAll(/\\(.)/g, "$1")];
  return token.type === "IdentifierName" ? [token.value] : [];
}
