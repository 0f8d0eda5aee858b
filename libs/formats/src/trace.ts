import type { FileGrids } from './table/grid.js';
import type { TableShape } from './table/header.js';
import type { Table } from './table/table.js';

/** How far a reader got. It is filled in on the way, so it is of use after a refusal too. */
export interface Trace {
  file?: FileGrids;
  shape?: TableShape;
  table?: Table;
  /** The name of a publisher's layout, such as "an XTbML table". */
  layout?: string;
}
