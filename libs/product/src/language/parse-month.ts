import { nearest } from '#errors';
import { PRODUCT_LIMITS } from './limits.js';
import { LineReader } from './parse-formula.js';
import { type Place, refuse, type Statement, type Verb, VERBS } from './syntax.js';
import { type Excerpt, type Line, linesOf } from './tokens.js';

const EXIT = 'exit deaths at mortality paying account';
const REBALANCE = 'rebalance 0.6 to "equity", rest to "cash"';
const OPENERS = [...VERBS, 'grow', 'rebalance', 'if', 'else'];

function flow(reader: LineReader, verb: Verb): Statement {
  const example = verb === 'exit' ? EXIT : `${verb} NAME = amount`;
  const { text: name, place } = reader.name(example);
  if (verb !== 'exit') {
    reader.expect('=', example);
    return { kind: 'flow', verb, name, place, amount: reader.formula() };
  }
  reader.expect('at', EXIT);
  const rate = reader.formula();
  reader.expect('paying', EXIT);
  return { kind: 'flow', verb, name, place, rate, amount: reader.formula() };
}

function rebalancing(reader: LineReader, place: Place): Statement {
  const value = reader.formula();
  const funds = [['to'], [',', 'rest', 'to']].map((words) => {
    for (const word of words) reader.expect(word, REBALANCE);
    return reader.word(REBALANCE);
  });
  if (funds[0] === funds[1]) refuse(place, 'a rebalancing needs two different funds');
  return { kind: 'rebalance', place, value, funds };
}

function simpleStatement(reader: LineReader): Statement {
  const { place } = reader.next;
  if (reader.accept('grow')) return { kind: 'grow', place };
  if (reader.accept('rebalance')) return rebalancing(reader, place);
  const verb = reader.accept(...VERBS);
  if (verb) return flow(reader, verb.text as Verb);
  const { text: name } = reader.name('base = max(base, account)');
  if (reader.accept('=')) return { kind: 'set', name, place, value: reader.formula() };
  const meant = name === 'elif' ? 'else if' : nearest(name, OPENERS);
  return refuse(
    place,
    meant
      ? `"${name}" is not a step; did you mean "${meant}"?`
      : `a step sets a value, as in ${name} = 1, or starts with one of ${OPENERS.join(', ')}`,
  );
}

/** Reads blocks by their indentation. */
class MonthReader {
  private position = 0;

  constructor(private readonly lines: readonly Line[]) {}

  month(): Statement[] {
    const steps = this.block(this.lines[0].indent, 0);
    const stray = this.lines.at(this.position);
    if (stray) refuse(stray.tokens[0].place, 'this step does not line up with those above it');
    return steps;
  }

  private block(indent: number, depth: number): Statement[] {
    const steps: Statement[] = [];
    while (this.lines.at(this.position)?.indent === indent) {
      const reader = new LineReader(this.lines[this.position++].tokens);
      if (reader.next.text === 'else') refuse(reader.next.place, 'this else lines up with no if');
      steps.push(reader.next.text === 'if' ? this.choice(reader, indent, depth) : simpleStatement(reader));
      reader.end();
    }
    return steps;
  }

  private choice(reader: LineReader, indent: number, depth: number): Statement {
    const { place } = reader.next;
    if (depth >= PRODUCT_LIMITS.nesting)
      refuse(place, `blocks are nested more than ${PRODUCT_LIMITS.nesting} deep`);
    reader.accept('if');
    const condition = reader.formula();
    const whenTrue = this.indented(reader, indent, depth);
    const following = this.lines.at(this.position);
    if (following?.indent !== indent || following.tokens[0].text !== 'else') {
      return { kind: 'if', place, condition, whenTrue, whenFalse: [] };
    }
    const other = new LineReader(this.lines[this.position++].tokens);
    other.accept('else');
    const whenFalse =
      other.next.text === 'if'
        ? [this.choice(other, indent, depth + 1)]
        : this.indented(other, indent, depth);
    return { kind: 'if', place, condition, whenTrue, whenFalse };
  }

  private indented(heading: LineReader, indent: number, depth: number): Statement[] {
    heading.expect(':', 'if anniversary:');
    const first = this.lines.at(this.position);
    if (heading.next.kind !== 'end' || !first || first.indent <= indent) {
      refuse(heading.next.place, 'the steps of a block go on the lines below it, indented');
    }
    return this.block(first.indent, depth + 1);
  }
}

export function parseMonth(source: Excerpt): Statement[] {
  const lines = linesOf(source);
  if (lines.length === 0) refuse(source.placeOf(0), 'the month has no steps; it needs at least grow');
  const beyond = lines.at(PRODUCT_LIMITS.steps);
  if (beyond) refuse(beyond.tokens[0].place, `the month has more than ${PRODUCT_LIMITS.steps} steps`);
  return new MonthReader(lines).month();
}
