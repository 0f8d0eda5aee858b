import { PRODUCT_LIMITS } from './limits.js';
import { type Formula, isComparison, type Operator, refuse } from './syntax.js';
import { type Excerpt, linesOf, type Token } from './tokens.js';
import { KEYWORDS } from './vocabulary.js';

const shown = ({ kind, text }: Token): string =>
  kind === 'end' ? 'the end of the line' : kind === 'word' ? text : `"${text}"`;

/** Reads one line's tokens. From the loosest binding: or, and, not, comparisons, + −, × ÷, a leading −, powers. */
export class LineReader {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly Token[]) {
    if (tokens.length > PRODUCT_LIMITS.formulaLength) {
      refuse(
        tokens[0].place,
        `this has more than ${PRODUCT_LIMITS.formulaLength} names, numbers and signs; work it out in several steps`,
      );
    }
  }

  get next(): Token {
    return this.tokens[this.position];
  }

  /** Takes the next token if it is one of these. */
  accept(...texts: readonly string[]): Token | undefined {
    return texts.includes(this.next.text) ? this.tokens[this.position++] : undefined;
  }

  expect(text: string, example: string): void {
    if (!this.accept(text)) this.unexpected(`"${text}", as in ${example}`);
  }

  name(example: string): Token {
    if (this.next.kind !== 'name' || KEYWORDS.has(this.next.text))
      this.unexpected(`a name, as in ${example}`);
    return this.tokens[this.position++];
  }

  word(example: string): string {
    if (this.next.kind !== 'word') this.unexpected(`a name in quotes, as in ${example}`);
    return this.tokens[this.position++].text.slice(1, -1);
  }

  end(): void {
    if (this.next.kind === 'end') return;
    const missingSign = this.next.kind !== 'sign' || this.next.text === '(';
    this.unexpected(missingSign ? 'a sign such as * or +' : 'the end of the line');
  }

  formula(): Formula {
    return this.chain(['or'], () => this.chain(['and'], () => this.negation()));
  }

  private unexpected(wanted: string): never {
    const { text, place } = this.next;
    const advice =
      text === '='
        ? '; write == to compare'
        : KEYWORDS.has(text.toLowerCase()) && !KEYWORDS.has(text)
          ? `; write ${text.toLowerCase()} in lower case`
          : '';
    return refuse(place, `expected ${wanted}, but found ${shown(this.next)}${advice}`);
  }

  private nested(read: () => Formula): Formula {
    if (++this.depth > PRODUCT_LIMITS.nesting) {
      refuse(
        this.next.place,
        `this is nested more than ${PRODUCT_LIMITS.nesting} deep; name a part of it first`,
      );
    }
    const formula = read();
    this.depth--;
    return formula;
  }

  private chain(operators: readonly Operator[], operand: () => Formula): Formula {
    let formula = operand();
    for (let sign; (sign = this.accept(...operators));) formula = operation(sign, [formula, operand()]);
    return formula;
  }

  private negation(): Formula {
    const not = this.accept('not');
    return not ? operation(not, [this.nested(() => this.negation())]) : this.comparison();
  }

  private comparison(): Formula {
    const left = this.sum();
    const among = this.accept('in');
    if (among) return operation(among, [left, ...(this.accept('(') ? this.list() : [this.primary()])]);
    if (!isComparison(this.next.text)) return left;
    const formula = operation(this.tokens[this.position++], [left, this.sum()]);
    if (isComparison(this.next.text)) {
      refuse(this.next.place, 'comparisons cannot be chained; write a < b and b < c');
    }
    return formula;
  }

  private sum(): Formula {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  private signed(): Formula {
    const sign = this.accept('-', '+');
    if (sign) {
      const operand = this.nested(() => this.signed());
      return sign.text === '+' ? operand : operation({ ...sign, text: 'negate' }, [operand]);
    }
    const base = this.primary();
    const power = this.accept('^');
    return power ? operation(power, [base, this.nested(() => this.signed())]) : base;
  }

  private primary(): Formula {
    const { kind, text, place } = this.next;
    if (this.accept('(')) {
      const formula = this.nested(() => this.formula());
      this.expect(')', '(a + b)');
      return formula;
    }
    if (kind === 'sign' || kind === 'end' || (KEYWORDS.has(text) && text !== 'if')) {
      this.unexpected('a number, a name or a bracket');
    }
    this.position++;
    if (kind === 'word') return { kind, word: text.slice(1, -1), place };
    if (kind === 'number') return { kind, value: numberOf(this.tokens[this.position - 1]), place };
    if (text === 'if') this.expect('(', 'if(condition, a, b)');
    else if (!this.accept('(')) return { kind, name: text, place };
    return { kind: 'call', name: text, args: this.list(), place };
  }

  /** The formulas up to a closing bracket. */
  private list(): Formula[] {
    const formulas: Formula[] = [];
    do formulas.push(this.nested(() => this.formula()));
    while (this.accept(','));
    if (!this.accept(')')) this.unexpected('"," or ")"');
    return formulas;
  }
}

const operation = ({ text, place }: Token, args: Formula[]): Formula => ({
  kind: 'operation',
  operator: text as Operator,
  args,
  place,
});

function numberOf({ text, place }: Token): number {
  const [digits, exponent = '0'] = text.replace('%', '').toLowerCase().split('e');
  // Moving the decimal point makes 1.1% exactly the number that 0.011 is.
  const value = Number(`${digits}e${Number(exponent) - (text.endsWith('%') ? 2 : 0)}`);
  return Number.isFinite(value) ? value : refuse(place, `${text} is too large a number`);
}

/** A formula that stands alone, such as a state's opening value. It may run over several lines. */
export function parseFormula(source: Excerpt): Formula {
  const lines = linesOf(source);
  if (lines.length === 0) refuse(source.placeOf(0), 'there is no formula here');
  const tokens = lines.flatMap(({ tokens }, i) => (i === lines.length - 1 ? tokens : tokens.slice(0, -1)));
  const reader = new LineReader(tokens);
  const formula = reader.formula();
  reader.end();
  return formula;
}
