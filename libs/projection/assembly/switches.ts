// A generic function is compiled once for each set of type arguments, so a type can switch code off at no cost.

export type On = u16;
export type Off = u8;

export function on<Switch>(): bool {
  return sizeof<Switch>() == sizeof<On>();
}

// The four pairs of scenarios in a row; `alignof` gives a pair's number. A step that is generic in the pair is inlined
// four times with constant addresses, and V8 then runs it without spilling registers.
export type Pair0 = u8;
export type Pair1 = u16;
export type Pair2 = u32;
export type Pair3 = u64;
