import type { Column } from './header.js';
import type { Row } from './grid.js';

export interface Evidence<Choice> {
  readonly choice: Choice;
  readonly row: number;
  readonly text: string;
}

/** A cell fits only one choice, gives a different value under each, or says nothing. */
export type Judge<Choice> = (text: string, column: Column) => Choice | 'ambiguous' | undefined;

/**
 * Decides how each column is written: its decimal mark, or its order of day and month. A column's first cell that
 * fits only one choice decides it. A column with no such cell follows the other columns, if they agree.
 */
export class Convention<Choice extends string> {
  private readonly evidence = new Map<Column, Evidence<Choice>>();
  private readonly doubtful = new Set<Column>();

  constructor(
    private readonly columns: readonly Column[],
    private readonly judge: Judge<Choice>,
    /** A column whose evidence decides for all, which saves searching the file for theirs. */
    private readonly leader?: Column,
  ) {}

  observe(rows: readonly Row[]): void {
    if (this.leader && this.evidence.has(this.leader)) return;
    for (const column of this.columns) {
      if (this.evidence.has(column)) continue;
      for (const { number, cells } of rows) {
        const text = cells[column.index];
        const verdict = text && typeof text === 'string' ? this.judge(text, column) : undefined;
        if (verdict === 'ambiguous') this.doubtful.add(column);
        else if (verdict !== undefined) {
          this.evidence.set(column, { choice: verdict, row: number, text: text as string });
          this.doubtful.delete(column);
          break;
        }
      }
    }
  }

  /** Some cell seen so far cannot be read without looking further down the file. */
  get inDoubt(): boolean {
    return this.doubtful.size > 0 && !(this.leader && this.evidence.has(this.leader));
  }

  own(column: Column): Evidence<Choice> | undefined {
    return (this.leader && this.evidence.get(this.leader)) ?? this.evidence.get(column);
  }

  /** The choices that the file's columns show: none, one, or both. */
  shown(): Choice[] {
    return [...new Set([...this.evidence.values()].map(({ choice }) => choice))];
  }
}
