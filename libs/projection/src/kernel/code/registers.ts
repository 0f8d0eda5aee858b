import type { Block, Code, Register, RegisterType } from './code.js';

/**
 * Lets registers share numbers once they are finished with, because WebAssembly allows only 50,000 in a routine. One that
 * is written and last read within a single block is finished at that read; any other keeps its number.
 */
export function withFewRegisters(code: Code): Pick<Code, 'registers' | 'body'> {
  const home = new Map<Register, Block | undefined>(
    [code.argumentsAt, code.strip].map((each) => [each, undefined]),
  );
  const lastUse = new Map<Register, unknown>();
  function survey(block: Block): void {
    for (const step of block) {
      const used = 'args' in step ? [...step.args, ...(step.target ? [step.target] : [])] : [step.condition];
      for (const register of used) {
        home.set(register, home.has(register) && home.get(register) !== block ? undefined : block);
        lastUse.set(register, step);
      }
      if (step.op === 'if') [step.ifSo, step.ifNot].forEach(survey);
      if (step.op === 'repeat') survey(step.body);
    }
  }
  survey(code.body);

  const registers: Register[] = [code.argumentsAt, code.strip];
  const given = new Map(registers.map((register) => [register, register]));
  const free: Record<RegisterType, Register[]> = { whole: [], value: [], mask: [] };
  function numbered<Each extends Register>(register: Each): Each {
    const { type } = register;
    // One that outlives its block may be in a loop with any other, so it takes a new number.
    const shared = given.get(register) ?? (home.get(register) && free[type].pop());
    const found = shared ?? registers[registers.push({ id: registers.length, type }) - 1];
    given.set(register, found);
    return found as Each;
  }
  const rewrite = (block: Block): Block =>
    block.map((step) => {
      if (step.op === 'repeat')
        return { ...step, body: rewrite(step.body), condition: numbered(step.condition) };
      if (step.op === 'if') {
        return {
          ...step,
          condition: numbered(step.condition),
          ifSo: rewrite(step.ifSo),
          ifNot: rewrite(step.ifNot),
        };
      }
      const renumbered = {
        ...step,
        args: step.args.map(numbered),
        target: step.target && numbered(step.target),
      };
      for (const register of new Set(step.args)) {
        if (home.get(register) && lastUse.get(register) === step)
          free[register.type].push(numbered(register));
      }
      return renumbered;
    });
  return { body: rewrite(code.body), registers };
}
