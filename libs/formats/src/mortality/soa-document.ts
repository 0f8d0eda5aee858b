export const MOST_VALUES = 200_000;

interface SoaValue {
  /** Its place on each axis. */
  readonly at: readonly number[];
  readonly text: string;
  readonly row: number;
}

export interface SoaTable {
  scaling: string;
  readonly axes: { name: string; step: number }[];
  readonly values: SoaValue[];
}

/** A table of the Society of Actuaries' library, from its XML or its CSV. */
export interface SoaDocument {
  name: string;
  contentType: string;
  readonly tables: SoaTable[];
}

export const scaleValue = (text = ''): number => (/^\s*\d{1,4}\s*$/.test(text) ? Number(text) : NaN);
