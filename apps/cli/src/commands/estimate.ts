import type { Command } from 'commander';
import { InputError } from '#errors';
import type { MoveEstimate } from '#runs';
import { withClient } from '../client.js';
import { RUN_ARGUMENT, jsonOption, serverOption, type ClientOptions } from '../options.js';
import { printJson } from '../output/print.js';

const MOVE = /^(.+)=([+-]?(?:\d+\.?\d*|\.\d+))(%?)$/;

export function addEstimate(program: Command): void {
  program
    .command('estimate')
    .summary('estimate own funds after a move')
    .description(
      'Estimates own funds at the horizon after a move, from the proxy of a completed value-at-risk run. With no moves, it lists the factors and their fitted ranges.',
    )
    .argument(...RUN_ARGUMENT)
    .argument('[moves...]', 'each as FACTOR=SIZE, a decimal or a percentage')
    .addOption(jsonOption())
    .addOption(serverOption())
    .addHelpText('after', '\nExample:\n  highwater estimate latest equity=-30% rates.level=-0.01')
    .action(estimate);
}

function moveOf(written: readonly string[]): Record<string, number> {
  const move = new Map<string, number>();
  for (const text of written) {
    const [, name, size, percent] = MOVE.exec(text) ?? [];
    if (!name) throw new InputError(`"${text}" is not a move; write FACTOR=SIZE, such as equity=-0.3`);
    if (move.has(name)) throw new InputError(`"${name}" is given twice`);
    move.set(name, Number(percent ? `${size}e-2` : size));
  }
  return Object.fromEntries(move);
}

async function estimate(run: string, moves: string[], options: ClientOptions): Promise<void> {
  const move = JSON.stringify(moveOf(moves));
  const answer = await withClient(options, async (client) =>
    client.get<MoveEstimate>(`runs/${await client.runId(run)}/estimate`, { move }),
  );
  if (options.json) return printJson(answer);
  const { estimateDocument, textOf } = await import('#reports');
  console.log(textOf(estimateDocument(answer)));
}
