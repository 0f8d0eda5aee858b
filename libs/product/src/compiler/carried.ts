import type { Algebra } from './algebra.js';
import { Level, type Node } from './graph.js';

/** What is taken to be true of a carried value in every month. */
export interface Kind {
  /** A value of the policy's level never leaves its opening value. */
  readonly level: Level;
  readonly moves: boolean;
  readonly positive: boolean;
  readonly nonNegative: boolean;
}

const ANYTHING: Kind = { level: Level.Scenario, moves: true, positive: false, nonNegative: false };

/**
 * The values that pass from month to month, in one attempt at compiling them. Each is first taken to be as simple as
 * its opening value; `revise` gives up what the months disprove, and the attempt is made again until nothing is.
 */
export class Carried {
  readonly openings = new Map<string, Node>();
  /** Market values that some step reads before `grow`, and so from the month before. */
  readonly remembered = new Map<string, Node>();
  private readonly current = new Map<string, Node>();

  constructor(
    private readonly algebra: Algebra,
    private readonly kinds: Map<string, Kind>,
  ) {}

  /** The value at the month's start. */
  read(name: string, opening: () => Node): Node {
    let value = this.current.get(name);
    if (!value) {
      const { graph, facts } = this.algebra;
      const first = opening();
      const kind = this.kinds.get(name) ?? this.kindOf(first);
      const { level, moves, positive, nonNegative } = kind;
      value =
        level <= Level.Policy
          ? first
          : facts.assume(graph.variable(name, level, moves), {
              positive,
              nonNegative,
              finite: facts.is('finite', first),
            });
      this.kinds.set(name, kind);
      this.openings.set(name, first);
      this.current.set(name, value);
    }
    return value;
  }

  /** What a value of the month's end was a month ago. */
  previous(value: Node): Node {
    const name = `#previous ${value.id}`;
    this.remembered.set(name, value);
    return this.read(name, () => value);
  }

  /** Those that need a variable, by name. */
  get variables(): Map<string, Node> {
    return new Map(
      [...this.current].filter(([, node]) => node.op === 'variable' && node.level > Level.Policy),
    );
  }

  /** Whether any assumption had to go. `inFull` gives up all of them for a value that disproves one. */
  revise(endings: readonly ReadonlyMap<string, Node>[], inFull: boolean): boolean {
    let revised = false;
    for (const [name, start] of this.current) {
      const before = this.kinds.get(name) ?? ANYTHING;
      const { graph, facts } = this.algebra;
      const ends = endings
        .flatMap((ending) => ending.get(name) ?? [])
        .filter((end) => end !== start && !(start === graph.zero && facts.isZero(end)));
      const after: Kind = {
        level: Math.max(before.level, ...ends.map(({ level }) => Math.max(level, Level.Month))),
        moves: before.moves || ends.some(({ moves }) => moves),
        positive: before.positive && ends.every((end) => facts.is('positive', end)),
        nonNegative: before.nonNegative && ends.every((end) => facts.is('nonNegative', end)),
      };
      if (JSON.stringify(after) === JSON.stringify(before)) continue;
      this.kinds.set(name, after);
      revised = true;
    }
    if (revised && inFull) for (const name of this.kinds.keys()) this.kinds.set(name, ANYTHING);
    return revised;
  }

  private kindOf(opening: Node): Kind {
    const { facts } = this.algebra;
    const { level, moves } = opening;
    return {
      level,
      moves,
      positive: facts.is('positive', opening),
      nonNegative: facts.is('nonNegative', opening),
    };
  }
}
