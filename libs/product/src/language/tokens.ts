import { type Place, refuse } from './syntax.js';

/** Text from a product's file, which knows where each of its characters stood. */
export interface Excerpt {
  readonly text: string;
  placeOf(offset: number): Place;
}

export interface Token {
  readonly kind: 'number' | 'word' | 'name' | 'sign' | 'end';
  readonly text: string;
  readonly place: Place;
}

/** One step, which runs on over further lines while a bracket is open. Its last token is an `end`. */
export interface Line {
  readonly indent: number;
  readonly tokens: readonly Token[];
}

const PATTERNS = [
  ['number', /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?%?/iy],
  ['name', /[a-z][a-z0-9_]*/iy],
  ['word', /"[^"\n]*"|'[^'\n]*'/y],
  ['sign', /<=|>=|==|!=|<>|\*\*|&&|\|\||[-+*/]=|[-+*/^<>=(),:]/y],
] as const;
/** max(account, 10,000) would otherwise be the greatest of three numbers. */
const GROUPED = /\d+,\d/y;
const SPACE = /[^\S\n]+|#.*/y;

/** Signs from other languages, and what to write for them. */
const FOREIGN = new Map([
  ['<>', 'write != for "is not"'],
  ['**', 'write ^ for a power'],
  ['&&', 'write and'],
  ['&', 'write and'],
  ['||', 'write or'],
  ['|', 'write or'],
  ['!', 'write not'],
  ['%', 'write mod(a, b) for a remainder, or 5% with no space for a percentage'],
  [';', 'put each step on a line of its own, and commas between arguments'],
  ['[', 'look a table up with round brackets, as in penalty(policy_year)'],
  ['×', 'write * to multiply'],
  ['−', 'write - to subtract'],
  ['“', 'put a word in straight quotes, as in "ratchet"'],
  ['"', 'the quotes round a word must close on the same line'],
  ["'", 'the quotes round a word must close on the same line'],
  ...['+', '-', '*', '/'].map((sign) => [`${sign}=`, `write it out, as in x = x ${sign} y`] as const),
]);

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
}

function tokenAt(source: Excerpt, offset: number): Token {
  const place = source.placeOf(offset);
  if (matchAt(GROUPED, source.text, offset))
    refuse(
      place,
      'a number has no comma; write 10000 or 0.5, or put a space after a comma that parts two arguments',
    );
  let text = String.fromCodePoint(source.text.codePointAt(offset) ?? 0);
  for (const [kind, pattern] of PATTERNS) {
    const found = matchAt(pattern, source.text, offset);
    if (found && !FOREIGN.has(found)) return { kind, text: found, place };
    text = found || text;
  }
  const advice = FOREIGN.get(text);
  return refuse(place, `${JSON.stringify(text)} has no meaning here${advice ? `; ${advice}` : ''}`);
}

/** Leaves out comments and blank lines. */
export function linesOf(source: Excerpt): Line[] {
  const { text } = source;
  const lines: Line[] = [];
  const open: Token[] = [];
  let tokens: Token[] = [];
  let [offset, lineStart, indent] = [0, 0, 0];
  while (offset <= text.length) {
    const space = matchAt(SPACE, text, offset);
    if (space) {
      offset += space.length;
    } else if (offset < text.length && text[offset] !== '\n') {
      const token = tokenAt(source, offset);
      if (tokens.length === 0) {
        if (text.slice(lineStart, offset).includes('\t')) refuse(token.place, 'indent with spaces, not tabs');
        indent = offset - lineStart;
      }
      if (token.text === '(') open.push(token);
      if (token.text === ')' && !open.pop()) refuse(token.place, 'this bracket was never opened');
      tokens.push(token);
      offset += token.text.length;
    } else {
      const last = tokens.at(-1);
      if (last && open.length === 0) {
        const place = { line: last.place.line, column: last.place.column + last.text.length };
        lines.push({ indent, tokens: [...tokens, { kind: 'end', text: '', place }] });
        tokens = [];
      }
      lineStart = ++offset;
    }
  }
  if (open.length > 0) refuse(open[0].place, 'this bracket is never closed');
  return lines;
}
