// A generic function is compiled once for each set of type arguments, so a type can switch code off at no cost.

export type On = u16;
export type Off = u8;

export function on<Switch>(): bool {
  return sizeof<Switch>() == sizeof<On>();
}
